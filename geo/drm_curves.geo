// Part of drm_box.geo: the points and curves of the horizons. Lists of two indices are kept flat,
// with the value of horizon k at station i at i * rows + k.
rows = last + 1;
place[] = {};
reach[] = {};
For m In {0 : #steps[] - 1}
  For j In {0 : steps[m] - 1}
    place[] += marks[m] + (marks[m + 1] - marks[m]) * j / steps[m];
    reach[] += Max(stride[m], j == 0 ? stride[Max(m - 1, 0)] : 0);
  EndFor
EndFor
place[] += marks[#marks[] - 1];
reach[] += reach[#reach[] - 1];
n = #place[];
reach[{0, n - 1}] = reach[{1, n - 2}];  // so that the strip is blunted alike on both faces

// Heights, cut by the horizons above. A wedge that is too thin for the time step is rounded to no
// thickness or to the least allowed, by moving its bottom; the ground never moves.
xs[] = {};
z[] = {};
owner[] = {};  // the first horizon through the same point
true_z[] = {};  // of the curved horizon
moved = 0;
moved_area = 0;
For i In {0 : n - 1}
  at = place[i]; Call Sample;
  xs[] += x;
  true_z[] += y[Max(curved, 0)];
  top = y[0];
  z[] += top;
  above = 0;
  owner[] += 0;
  For k In {1 : last}
    thickness = top - y[k];
    least = Max(Min(thinnest[k], reach[i] / 4), 1e-7 * extent);
    If (thickness >= least || k >= last - 1)
      top = y[k];
      above = k;
    ElseIf (thickness > 0)
      If (thickness > least / 2)
        top -= least;
        above = k;
      EndIf
      moved_area += Fabs(top - y[k]) * reach[i];
      If (Fabs(top - y[k]) > moved)
        moved = Fabs(top - y[k]); moved_share = moved / wavelength[k]; moved_x = x; moved_y = y[k];
      EndIf
    EndIf
    z[] += top;
    owner[] += above;
  EndFor
EndFor
If (moved > 1e-6 * extent)
  Printf(StrCat("note: thin wedges were blunted; an interface moved by at most %.2g, or %.2g per cent of ",
                "the shortest wavelength there, at (%.7g, %.7g), and an area of about %.2g changed ",
                "material"), moved, 100 * moved_share, moved_x, moved_y, moved_area);
EndIf

// open: the region has some thickness between this station and the next.
// keep: 2 where horizons part, 1 at a corner of the shape, 0 where the point may go.
open[] = {};
keep[] = {};
For i In {0 : n - 1}
  wall = i < 2 || i > n - 3;
  corner = place[i] == Floor(place[i]);
  For k In {0 : last}
    c = i * rows + k;
    open[] += i < n - 1 && (owner[c] == k || owner[Min(i + 1, n - 1) * rows + k] == k);
    keep[] += wall || (k == 0 && Find(place[i], beside_notch[])) ? 2 : corner && k <= bodies;
    If (owner[c] != k && (open[c] || open[Max(i - 1, 0) * rows + k]))
      keep[i * rows + owner[c]] = 2;
    EndIf
  EndFor
EndFor

// Each stretch of the curved horizon is a parabola through its middle, unless that would squeeze
// a thin neighbour.
bent[] = {};
For i In {0 : n - 2}
  bent[i] = 0;
  c = i * rows + Max(curved, 0);
  If (curved >= 0 && open[c] && z[c] == true_z[i] && z[c + rows] == true_z[i + 1])
    at = (place[i] + place[i + 1]) / 2; Call Sample;
    sag = y[curved] - (z[c] + z[c + rows]) / 2;
    room = 1e22;
    For k In {0 : last}
      clearance = (z[i * rows + k] + z[(i + 1) * rows + k] - z[c] - z[c + rows]) / 2;
      If (clearance * sag > 0) room = Min(room, Fabs(clearance)); EndIf
    EndFor
    bent[i] = bends && Fabs(sag) < 0.3 * room;
    control_x[i] = 2 * x - (xs[i] + xs[i + 1]) / 2;
    control_y[i] = y[curved] + sag;
    If (bent[i]) keep[i * rows + owner[c]] = 2; keep[(i + 1) * rows + owner[c + rows]] = 2; EndIf
  EndIf
EndFor

// Other points go when they crowd their neighbours or lie on a straight line.
For k In {0 : last}
  chain[] = {0};
  For i In {1 : n - 1}
    c = i * rows + k;
    If (owner[c] != k) keep[c] = 2; EndIf
    crowded = 0;
    If (!keep[c])
      room = 0.3 * Min(Min(size[k], size[Min(k + 1, last)]), reach[i]);
      crowded = xs[i] - xs[chain[#chain[] - 1]] < room;
      For j In {i + 1 : Min(i + 8, n - 1)}
        If (xs[j] - xs[i] < room)
          crowded = crowded || keep[j * rows + k] || owner[j * rows + k] != k;
        EndIf
      EndFor
    EndIf
    If (!crowded) chain[] += i; EndIf
  EndFor
  a = 0;
  For j In {1 : #chain[] - 2}
    i = chain[j];
    b = chain[j + 1];
    c = i * rows + k;
    turn = (xs[i] - xs[a]) * (z[b * rows + k] - z[c]) - (xs[b] - xs[i]) * (z[c] - z[a * rows + k]);
    chord = Hypot(xs[b] - xs[a], z[b * rows + k] - z[a * rows + k]);
    keep[c] = keep[c] == 2 || Fabs(turn) > 1e-9 * extent * chord;
    If (keep[c]) a = i; EndIf
  EndFor
EndFor

// The stations of a wall share their points.
point[] = {};
points = 0;
For i In {0 : n - 1}
  If (i == 0 || xs[i] > xs[Max(i - 1, 0)]) made[] = {}; wall = 0; Else wall = 1; EndIf
  For k In {0 : last}
    c = i * rows + k;
    point[c] = 0;
    If (owner[c] != k)
      point[c] = point[i * rows + owner[c]];
    ElseIf (keep[c])
      For j In {0 : wall * #made[] - 1}
        If (Fabs(z[made[j]] - z[c]) < 1e-7 * extent) point[c] = point[made[j]]; EndIf
      EndFor
      If (!point[c])
        points++;
        Point(points) = {xs[i], z[c], 0};
        point[c] = points;
        made[] += c;
      EndIf
    EndIf
  EndFor
EndFor

// A thin level layer gets the same divisions on both faces, so that it is one row of flat elements.
pitch[] = {size[]};
For pass In {0 : 1}
  For j In {bodies + 1 : last - 2}
    k = pass ? last + bodies - 1 - j : j;
    thickness = (k > bodies + 1 ? levels[Max(k - bodies - 2, 0)] : datum) - levels[k - bodies - 1];
    If (thickness < pitch[k] / 4) pitch[k] = Min(pitch[k], pitch[pass ? k + 1 : k - 1]); EndIf
  EndFor
EndFor

// ending: the curve of horizon k that ends at station i, or 0.
ending[] = {};
For c In {0 : n * rows - 1}
  ending[] += 0;
EndFor
curves = 0;
bend_x[] = {}; bend_y[] = {};  // the nodes on a curved horizon that has region 1 in its hollow
node_x[] = {}; node_y[] = {};  // and on the level ground over it
For k In {0 : last}
  a = 0;
  For i In {1 : n - 1}
    c = i * rows + k;
    If (!open[c - rows])
      ending[c] = ending[c - 1];
      a = i;
    ElseIf (point[c])
      If (point[c] != point[a * rows + k])
        curves++;
        ending[c] = curves;
        under = Min(k + 1, last);
        For j In {last : k + 1 : -1}
          If (open[(i - 1) * rows + j]) under = j; EndIf
        EndFor
        along = grid ? Min(strip, detail) : Min(Min(pitch[k], pitch[under]), k <= bodies ? detail : 1e22);
        count = Ceil(Hypot(xs[i] - xs[a], z[c] - z[a * rows + k]) / along - 1e-6);
        If (k == curved && (k > 0 || highest > datum))
          For j In {#bend_x[] > 0 : count}
            bend_x[] += xs[a] + j / count * (xs[i] - xs[a]);
            bend_y[] += z[a * rows + k] + j / count * (z[c] - z[a * rows + k]);
          EndFor
        ElseIf (k < curved && under == curved)
          For j In {1 : count - 1}
            node_x[] += xs[a] + j / count * (xs[i] - xs[a]);
            node_y[] += datum;
          EndFor
        EndIf
        If (k == curved && bent[i - 1])
          points++;
          Point(points) = {control_x[i - 1], control_y[i - 1], 0};
          Bezier(curves) = {point[a * rows + k], points, point[c]};
        Else
          Line(curves) = {point[a * rows + k], point[c]};
        EndIf
        Transfinite Curve{curves} = (i == 1 || i == n - 1 ? 1 : count) + 1;
      EndIf
      a = i;
    EndIf
  EndFor
EndFor
