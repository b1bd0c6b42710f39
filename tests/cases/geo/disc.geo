// The ground under a disc of radius 1 at z = 0, graded to its rim.
// Beyond the rim each ring and layer is `growth` times the last, and the last ring is a square.
DefineConstant[ steps = 8, growth = 4 ];

radii[] = {0.5, 0.8, 0.95, 1};
depths[] = {};
For k In {0 : steps - 1}
  radii[] += 1 + 0.05 * growth^k;
  depths[] += 0.05 * growth^k;
EndFor
bottom = depths[steps - 1];
rings = #radii[] - 1;
Point(1) = {0, 0, 0};
For r In {0 : rings}
  p = 10 * (r + 1);
  reach = radii[r] * (r < rings ? Sqrt(0.5) : 1);
  For k In {0 : 3}
    Point(p + k) = {reach * (k % 3 ? -1 : 1), reach * (k < 2 ? 1 : -1), 0};
  EndFor
  For k In {0 : 3}
    next = p + (k + 1) % 4;
    If (r > 0 && r < rings) Circle(p + k) = {p + k, 1, next}; Else Line(p + k) = {p + k, next}; EndIf
    Transfinite Curve{p + k} = 3;
    If (r > 0)
      Line(p + 4 + k) = {p - 10 + k, p + k};
      Transfinite Curve{p + 4 + k} = 2;
    EndIf
  EndFor
  For k In {0 : (r > 0 ? 3 : -1) : 1}
    Curve Loop(p + k) = {p + 4 + k, p + k, -(p + 4 + (k + 1) % 4), -(p - 10 + k)};
    Plane Surface(p + k) = {p + k};
  EndFor
EndFor
Curve Loop(1) = {10 : 13};
Plane Surface(1) = {1};
top[] = Surface{:};
Transfinite Surface{top[]};
Recombine Surface{top[]};
layers[] = {};
shares[] = {};
For k In {0 : steps - 1}
  layers[] += 1;
  shares[] += depths[k] / bottom;
EndFor
Extrude {0, 0, -bottom} { Surface{top[]}; Layers{layers[], shares[]}; Recombine; }

far[] = Abs(CombinedBoundary{ Volume{:}; });
far[] -= top[];
Physical Volume("ground") = Volume{:};
Physical Surface("far") = far[];
Physical Surface("disc") = {1, 20 : 23, 30 : 33, 40 : 43};
