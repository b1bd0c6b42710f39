// A V-shaped canyon in a strip: a section in the x-y plane or, with a length, the same drawn out
// along y, with z up. Groups: 10000 strip, 11000 interior, 1 sides and bottom, 4 and 5 the ends.
DefineConstant[ length = 0, size = 50 ];

xs[] = {-150, -100, 0, 100, 150, 150, -150, -100, 0, 100};
hs[] = {0, 0, -50, 0, 0, -200, -200, -150, -150, -150};
For i In {0 : 9}
  Point(1 + i) = {xs[i], length ? 0 : hs[i], length ? hs[i] : 0};
EndFor
from[] = {1, 2, 3, 4, 5, 6, 7, 2, 3, 4, 8, 9, 7, 6};
to[] = {2, 3, 4, 5, 6, 7, 1, 8, 9, 10, 9, 10, 8, 10};
cells[] = {50, 100, 100, 50, 150, 200, 150, 150, 150, 150, 100, 100, 50, 50};
For i In {0 : 13}
  Line(1 + i) = {from[i], to[i]};
  Transfinite Curve{1 + i} = 1 + Round(cells[i] / size);
EndFor
Curve Loop(1) = {2, 9, -11, -8};
Curve Loop(2) = {3, 10, -12, -9};
Curve Loop(3) = {1, 8, -13, 7};
Curve Loop(4) = {4, 5, 14, -10};
Curve Loop(5) = {6, 13, 11, 12, -14};
For s In {1 : 5}
  Plane Surface(s) = {s};
EndFor
Transfinite Surface{1 : 4};
Transfinite Surface{5} = {6, 7, 8, 10};
Recombine Surface{1 : 5};

If (length)
  For s In {1 : 5}
    made~{s}[] = Extrude {0, length, 0} { Surface{s}; Layers{Ceil(length / size)}; Recombine; };
  EndFor
  Physical Volume(11000) = {made_1[1], made_2[1]};
  Physical Volume(10000) = {made_3[1], made_4[1], made_5[1]};
  Physical Surface(1) = {made_3[5], made_4[3], made_5[2]};
  Physical Surface(4) = {1 : 5};
  Physical Surface(5) = {made_1[0], made_2[0], made_3[0], made_4[0], made_5[0]};
Else
  Physical Surface(11000) = {1, 2};
  Physical Surface(10000) = {3, 4, 5};
  Physical Curve(1) = {5, 6, 7};
EndIf
