// Part of drm_box3d.geo: the plan. Its points move by (drift_x, drift_y) as an oval's wall runs in
// by one unit. Its blocks have a zone: -1 in the strip, 0 in the margin, and from 1 in the shape.
spot_x[] = {}; spot_y[] = {}; drift_x[] = {}; drift_y[] = {};
edge_from[] = {}; edge_to[] = {}; edge_count[] = {};
block_corners[] = {}; block_sides[] = {}; block_zone[] = {};
columns = 0;

// From corner[], anticlockwise, the counts of elements along[] its first two sides, and zone.
// A side is 1 + the number of its edge, negative where it runs against that.
Macro AddBlock
  For s In {0 : 3}
    from = corner[s];
    to = corner[(s + 1) % 4];
    side = 0;
    For e In {0 : #edge_from[] - 1}
      If (edge_from[e] == to && edge_to[e] == from) side = -1 - e; EndIf
    EndFor
    If (!side)
      edge_from[] += from; edge_to[] += to; edge_count[] += along[s % 2];
      side = #edge_from[];
    EndIf
    block_sides[] += side;
  EndFor
  block_corners[] += corner[];
  block_zone[] += zone;
  columns += along[0] * along[1];
Return

strip = Min(finest, span);
beside = margin > 0 ? margin : strip * Max(1, Round(span / 4 / strip));
key_x[] = {plan_x[0] - beside, plan_x[], plan_x[#plan_x[] - 1] + beside};
key_y[] = {plan_y[0] - beside, plan_y[], plan_y[#plan_y[] - 1] + beside};
If (oval)
  key_x[] = key_x[{0, 3}];
  key_y[] = key_y[{0, 3}];
EndIf
key_x[] = {key_x[0] - strip, key_x[], key_x[#key_x[] - 1] + strip};
key_y[] = {key_y[0] - strip, key_y[], key_y[#key_y[] - 1] + strip};
n = #key_x[];

For i In {0 : n - 2}
  size = i > 1 && i < n - 3 ? finest_inside : finest;
  count_x[i] = Ceil((key_x[i + 1] - key_x[i]) / size - 1e-6);
  count_y[i] = Ceil((key_y[i + 1] - key_y[i]) / size - 1e-6);
EndFor
If (oval)
  radius[] = {(plan_x[1] - plan_x[0]) / 2, (plan_y[1] - plan_y[0]) / 2};
  // No element on a quarter of the rim is longer than this over their count.
  count_x[1] = Max(count_x[1], Ceil(Pi / 2 * radius[0] / finest_inside));
  count_y[1] = Max(count_y[1], Ceil(Pi / 2 * radius[1] / finest_inside));
EndIf

For j In {0 : n - 1}
  For i In {0 : n - 1}
    spot_x[] += key_x[i]; spot_y[] += key_y[j]; drift_x[] += 0; drift_y[] += 0;
    zone = Min(Min(i, n - 2 - i), Min(j, n - 2 - j)) - 1;
    If (zone > -2 && !(oval && zone == 0))
      corner[] = {j * n + i, j * n + i + 1, (j + 1) * n + i + 1, (j + 1) * n + i};
      along[] = {count_x[i], count_y[j]};
      Call AddBlock;
    EndIf
  EndFor
EndFor

// An oval is a core in a ring of four blocks, and four more join its rim to the strip.
first_on_rim = #spot_x[];
If (oval)
  core = 0.45;
  outside[] = {n + 1, n + 2, 2 * n + 2, 2 * n + 1};
  run = taper * (body_top[0] - body_bottom[0]);
  across[] = {Hypot(key_x[2] - radius[0] / Sqrt(2), key_y[2] - radius[1] / Sqrt(2)) + run,
              (1 - core) * Max(radius[0], radius[1])};
  across[] = {Ceil(across[0] / finest), Ceil(across[1] / finest_inside)};
  For zone In {0 : 1}
    share = zone ? core : 1 / Sqrt(2);
    For q In {0 : 3}
      inside[q] = #spot_x[];
      drift_x[] += q == 0 || q == 3 ? share : -share;
      drift_y[] += q < 2 ? share : -share;
      spot_x[] += -drift_x[inside[q]] * radius[0];
      spot_y[] += -drift_y[inside[q]] * radius[1];
    EndFor
    For q In {0 : 3}
      corner[] = {outside[q], outside[(q + 1) % 4], inside[(q + 1) % 4], inside[q]};
      along[] = {q % 2 ? count_y[1] : count_x[1], across[zone]};
      Call AddBlock;
    EndFor
    outside[] = inside[];
  EndFor
  corner[] = inside[];
  along[] = {count_x[1], count_y[1]};
  zone = 1;
  Call AddBlock;
EndIf
