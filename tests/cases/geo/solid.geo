// A block under flat ground at z = 0, with one layer and a strip one element thick, in hexahedra or
// in unstructured tetrahedra. Volumes: 10000 and 10001 the strip's rock and layer, 11000 and 12000
// the interior's. Surfaces: 1 sides and bottom, 2 the interior's ground, 3 the strip's.
DefineConstant[ halfwidth = 50, layer = 40, depth = 90, size = 50, tetrahedra = 0 ];

xs[] = {-halfwidth - size, -halfwidth, halfwidth, halfwidth + size};
drops[] = {layer, depth - layer, size};
For j In {0 : 3}
  For i In {0 : 3}
    Point(1 + i + 10 * j) = {xs[i], xs[j], 0, size};
  EndFor
EndFor
For j In {0 : 3}
  For i In {0 : 2}
    Line(1 + i + 10 * j) = {1 + i + 10 * j, 2 + i + 10 * j};
    Line(101 + j + 10 * i) = {1 + j + 10 * i, 11 + j + 10 * i};
    Transfinite Curve{1 + i + 10 * j, 101 + j + 10 * i} = 1 + Round((xs[i + 1] - xs[i]) / size);
  EndFor
EndFor
ground[] = {};
For j In {0 : 2}
  For i In {0 : 2}
    s = 1 + i + 10 * j;
    Curve Loop(s) = {s, 101 + s, -10 - s, -100 - s};
    Plane Surface(s) = {s};
    If (!tetrahedra)
      Transfinite Surface{s};
      Recombine Surface{s};
    EndIf
    ground[] += s;
  EndFor
EndFor

rock[] = {};
soil[] = {};
For k In {0 : 8}
  made[] = {ground[k]};
  For level In {0 : 2}
    If (tetrahedra)
      made[] = Extrude {0, 0, -drops[level]} { Surface{made[0]}; };
    Else
      made[] = Extrude {0, 0, -drops[level]} {
        Surface{made[0]}; Layers{Ceil(drops[level] / size)}; Recombine;
      };
    EndIf
    If (k == 4 && level < 2)
      Physical Volume(12000 - 1000 * level) = {made[1]};
    ElseIf (level == 0)
      soil[] += made[1];
    Else
      rock[] += made[1];
    EndIf
  EndFor
EndFor
Physical Volume(10000) = rock[];
Physical Volume(10001) = soil[];

walls[] = Abs(CombinedBoundary{ Volume{:}; });
walls[] -= ground[];
Physical Surface(1) = walls[];
Physical Surface(2) = {ground[4]};
ground[] -= {ground[4]};
Physical Surface(3) = ground[];
