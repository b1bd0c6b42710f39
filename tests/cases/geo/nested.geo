// A box of interior (11000) in a box of strip (10000), under flat ground, in squares or cubes.
// `margin` is the strip's thickness. Boundary 1 is the sides and the bottom.
DefineConstant[ half = 100, depth = 100, margin = 100, size = 50, solid = 0 ];

edge = half + margin;
xs[] = {-edge, -half, half, edge};
ys[] = {-depth - margin, -depth, 0};
If (solid) ys[] = xs[]; EndIf
rows = #ys[] - 1;
For j In {0 : rows}
  For i In {0 : 3}
    Point(1 + i + 10 * j) = {xs[i], ys[j], 0};
    If (i)
      Line(i + 10 * j) = {i + 10 * j, 1 + i + 10 * j};
      Transfinite Curve{i + 10 * j} = 1 + Ceil((xs[i] - xs[i - 1]) / size);
    EndIf
    If (j)
      Line(91 + i + 10 * j) = {i + 10 * j - 9, 1 + i + 10 * j};
      Transfinite Curve{91 + i + 10 * j} = 1 + Ceil((ys[j] - ys[j - 1]) / size);
    EndIf
    If (i && j)
      s = i + 10 * (j - 1);
      Curve Loop(s) = {s, 101 + s, -10 - s, -100 - s};
      Plane Surface(s) = {s};
    EndIf
  EndFor
EndFor
Transfinite Surface{:};
Recombine Surface{:};
plan[] = Surface{:};

If (solid)
  For k In {0 : 8}
    upper[] = Extrude {0, 0, -depth} { Surface{plan[k]}; Layers{Ceil(depth / size)}; Recombine; };
    Extrude {0, 0, -margin} { Surface{upper[0]}; Layers{Ceil(margin / size)}; Recombine; }
    If (plan[k] == 12) interior = upper[1]; EndIf
  EndFor
  strip[] = Volume{:};
  strip[] -= interior;
  walls[] = Abs(CombinedBoundary{ Volume{:}; });
  walls[] -= plan[];
  Physical Volume(10000) = strip[];
  Physical Volume(11000) = {interior};
  Physical Surface(1) = walls[];
Else
  Physical Surface(10000) = {1, 2, 3, 11, 13};
  Physical Surface(11000) = {12};
  Physical Curve(1) = {1, 2, 3, 101, 104, 111, 114};
EndIf
