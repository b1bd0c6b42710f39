// Part of drm_box3d.geo: the plan at each level, the walls and volumes between, and the groups.
// Each level's entities are numbered from 1 + 1000 * level, and the upright ones over it 500 on.
Geometry.AutoCoherence = 0;  // nothing is made twice, and the search for that is slow
spots = #spot_x[];
edges = #edge_from[];
blocks = #block_zone[];

For l In {0 : tiers}
  base = 1 + 1000 * l;
  run = 0;
  If (oval) run = taper * (body_top[0] - Max(levels[l], body_bottom[0])); EndIf
  For p In {0 : spots - 1}
    x[p] = spot_x[p] + run * drift_x[p];
    y[p] = spot_y[p] + run * drift_y[p];
    Point(base + p) = {x[p], y[p], levels[l]};
  EndFor
  For e In {0 : edges - 1}
    a = edge_from[e];
    b = edge_to[e];
    If (Min(a, b) >= first_on_rim && Max(a, b) < first_on_rim + 4)
      // A cubic that is within 0.03 % of the quarter ellipse, whose tangent at one end is parallel
      // to the radius at the other.
      handle = 4 * (Sqrt(2) - 1) / 3;
      Point(base + 500 + 2 * e) = {x[a] + handle * x[b], y[a] + handle * y[b], levels[l]};
      Point(base + 501 + 2 * e) = {x[b] + handle * x[a], y[b] + handle * y[a], levels[l]};
      Bezier(base + e) = {base + a, base + 500 + 2 * e, base + 501 + 2 * e, base + b};
    Else
      Line(base + e) = {base + a, base + b};
    EndIf
    Transfinite Curve{base + e} = edge_count[e] + 1;
  EndFor
  For b In {0 : blocks - 1}
    For s In {0 : 3}
      side = block_sides[4 * b + s];
      loop[s] = side > 0 ? side + base - 1 : side - base + 1;
    EndFor
    Curve Loop(base + b) = {loop[]};
    Surface(base + b) = {base + b};
  EndFor
EndFor

absorbing[] = {1 : blocks};
output[] = {};
groups[] = {};
For t In {0 : tiers - 1}
  base = 1 + 1000 * t;
  up = base + 500;
  For p In {0 : spots - 1}
    Line(up + p) = {base + p, base + 1000 + p};
  EndFor
  Transfinite Curve{up : up + spots - 1} = tier_count[t] + 1;
  For e In {0 : edges - 1}
    a = edge_from[e];
    b = edge_to[e];
    Curve Loop(up + e) = {base + e, up + b, -(base + 1000 + e), -(up + a)};
    Surface(up + e) = {up + e};
    outer = spot_x[a] == spot_x[b] && (spot_x[a] == key_x[0] || spot_x[a] == key_x[n - 1]);
    outer = outer || (spot_y[a] == spot_y[b] && (spot_y[a] == key_y[0] || spot_y[a] == key_y[n - 1]));
    If (outer && tier_group[t]) absorbing[] += up + e; EndIf
  EndFor
  middle = (levels[t] + levels[t + 1]) / 2;
  For b In {0 : blocks - 1}
    group = tier_group[t];
    If (group && (t == 0 || block_zone[b] < 0)) group -= 1000; EndIf
    For k In {0 : bodies - 1}
      If (block_zone[b] >= body_zone[k] && middle > body_bottom[k] && middle < body_top[k])
        group = 12000 + k;
      EndIf
    EndFor
    If (group)
      For s In {0 : 3}
        loop[s] = up + Abs(block_sides[4 * b + s]) - 1;
        corner[s] = base + block_corners[4 * b + s];
        corner[s + 4] = corner[s] + 1000;
      EndFor
      Surface Loop(base + b) = {base + b, base + 1000 + b, loop[]};
      Volume(base + b) = {base + b};
      Transfinite Volume{base + b} = {corner[]};
      If (!Exists(members~{group})) members~{group}[] = {}; groups[] += group; EndIf
      members~{group}[] += base + b;
    EndIf
    If (levels[t + 1] == ground && block_zone[b] >= 0) output[] += base + 1000 + b; EndIf
  EndFor
EndFor

For g In {0 : #groups[] - 1}
  Physical Volume(groups[g]) = {members~{groups[g]}[]};
EndFor
Physical Surface(1) = {absorbing[]};
Physical Surface(2) = {output[]};

Transfinite Surface{:};
Recombine Surface{:};
Mesh.LcIntegrationPrecision = 1e-5;
Mesh.Smoothing = 0;
