// Part of drm_box.geo: the stations at which the horizons are sampled. They stand at the shape's
// corners, where horizons cross, and about an element apart between those. A station's place is
// the number of the corner before it plus the share of the way to the next.

// From `at` to `x` and the uncut height `y[]` of each horizon. Gmsh wants a call to end its line.
Macro Sample
  piece = Min(Floor(at), #key_x[] - 2);
  s = at - piece;
  u = s;
  v = s;
  first = piece * width_of_row;
  x = key_x[piece];
  run = key_x[piece + 1] - x;
  piece -= 2;
  bends = curved >= 0 && piece >= 0 && piece < corners - 1;
  If (bends && s > 0)
    Call Bend;
  EndIf
  x += u * run;
  y[] = {};
  For h In {first : first + bodies}
    y[] += key_y[h] + v * (key_y[h + width_of_row] - key_y[h]);
  EndFor
  y[] += levels[];
Return

// The thinnest that each region may be where it pinches out. An element is 0.8 wavelengths long.
thinnest[] = {0};
wavelength[] = {0};
For k In {1 : last}
  full = 0;
  For i In {0 : corners - 1}
    If (k <= bodies)
      full = Max(full, shape_y[i * width_of_row + k - 1] - shape_y[i * width_of_row + k]);
    EndIf
  EndFor
  If (k <= bodies)
    If (left[k - 1] > left[k]) full = Min(full, left[k - 1] - left[k]); EndIf
    If (right[k - 1] > right[k]) full = Min(full, right[k - 1] - right[k]); EndIf
  Else
    full = (k > bodies + 1 ? levels[Max(k - bodies - 2, 0)] : datum) - levels[k - bodies - 1];
  EndIf
  wavelength[k] = Min(longest[k], longest[Min(k + 1, last)]) / 0.8;
  thinnest[] += Min(cut_off * wavelength[k], full / 2);
EndFor

// Stress has no finite value in a hollow corner of the ground, so the elements there are shorter.
// notch[] is their length at each corner, or 0.
notch[] = {0};
For p In {1 : #key_x[] - 2}
  at = p - 0.001; Call Sample;
  start_x = x; start_y[] = y[];
  at = p + 0.001; Call Sample;
  end_x = x; end_y[] = y[];
  at = p; Call Sample;
  turn = Atan2(end_y[0] - y[0], end_x - x) - Atan2(y[0] - start_y[0], x - start_x);
  arm = 1000 * Min(Hypot(end_x - x, end_y[0] - y[0]), Hypot(x - start_x, y[0] - start_y[0]));
  k = 1;
  For j In {1 : last - 1}
    If (k == j && y[j] >= y[0]) k++; EndIf
  EndFor
  sharp = turn > 0.5 && !output && arm > size[k] / 10;  // not on a structure
  notch[] += sharp * Min(Min(size[k], detail), arm) * corner_share;
EndFor
notch[] += 0;

// Corners and crossings, in order. A crossing very near another mark is left to the blunting.
marks[] = {0};
beside_notch[] = {};
For p In {0 : #key_x[] - 2}
  at = p + 1; Call Sample;
  end_x = x; end_y[] = y[];
  at = p; Call Sample;
  start_x = x; start_y[] = y[];
  found[] = {};
  For j In {0 : bodies}
    For k In {j + 1 : last - 2}
      If ((start_y[j] - start_y[k]) * (end_y[j] - end_y[k]) < 0)
        low = p;
        high = p + 1;
        For round In {1 : 44}
          at = (low + high) / 2; Call Sample;
          If ((y[j] - y[k]) * (start_y[j] - start_y[k]) > 0) low = at; Else high = at; EndIf
        EndFor
        near = thinnest[k] / 2 / Hypot(end_x - start_x, end_y[j] - start_y[j]);
        apart = at - p > near && p + 1 - at > near;
        For f In {0 : #found[] - 1}
          apart = apart && Fabs(at - found[f]) > near;
        EndFor
        If (apart) found[] += at; EndIf
      EndIf
    EndFor
  EndFor
  For j In {0 : 1}
    share = notch[p + j] / Max(Hypot(end_x - start_x, end_y[0] - start_y[0]), 1e-7 * extent);
    at = j ? p + 1 - share : p + share;
    apart = share > 0 && share < 0.4;
    For f In {0 : #found[] - 1}
      apart = apart && Fabs(at - found[f]) > share / 2;
    EndFor
    If (apart) found[] += at; beside_notch[] += at; EndIf
  EndFor
  If (#found[]) marks[] += Unique(found[]); EndIf  // which sorts them
  marks[] += p + 1;
EndFor

// How many steps lead from each mark to the next, and how long they are.
steps[] = {};
stride[] = {};
estimate = 0;
For m In {0 : #marks[] - 2}
  gap = marks[m + 1] - marks[m];
  length = 0;
  finest = 1e22;
  at = marks[m]; Call Sample;
  parts = bends ? 6 : 2;
  least = bends ? Ceil(4 * gap - 0.01) : 1;
  For part In {1 : parts}
    start_x = x; start_y[] = y[];
    at = marks[m] + gap * part / parts; Call Sample;
    For k In {0 : bodies}
      length = Max(length, parts * Hypot(x - start_x, y[k] - start_y[k]));
    EndFor
    top = (y[0] + start_y[0]) / 2;
    For k In {1 : last}
      thickness = top - (y[k] + start_y[k]) / 2;
      If (thickness > 0)
        If (k <= bodies + 1 || finest == 1e22 || top < y[0]) finest = Min(finest, size[k]); EndIf
        estimate += (grid ? 1 : 6) * (x - start_x) * Max(thickness, size[k]) / size[k]^2;
        top -= thickness;
      EndIf
    EndFor
  EndFor
  steps[] += Max(least, Ceil(length / Min(finest, detail) - 1e-6));
  stride[] += length / steps[m];
EndFor
steps[0] = 1;
steps[#steps[] - 1] = 1;

// A short stride between two crossings must not excuse a thin wedge: each takes its piece's longest.
For m In {0 : #steps[] - 1}
  For j In {Max(m - 2 * last, 0) : Min(m + 2 * last, #steps[] - 1)}
    If (curved < 0 && Floor(marks[j]) == Floor(marks[m])) stride[m] = Max(stride[m], stride[j]); EndIf
  EndFor
EndFor
