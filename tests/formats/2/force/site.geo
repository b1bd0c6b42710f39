// 15 m of soil on rock. A small stiff block at the surface needs sub-steps.
xs[] = {-50, -30, -1, 1, 30, 50};
ys[] = {0, -2, -15, -30, -60};
across[] = {2, 2, 1, 2, 2};
down[] = {1, 1, 1, 2};
For j In {0 : 4}
  For i In {0 : 5}
    Point(1 + 10 * j + i) = {xs[i], ys[j], 0};
    If (i > 0)
      Line(100 + 10 * j + i) = {10 * j + i, 1 + 10 * j + i};
      Transfinite Curve{100 + 10 * j + i} = across[i - 1] + 1;
    EndIf
    If (j > 0)
      Line(200 + 10 * j + i) = {10 * j + i - 9, 1 + 10 * j + i};
      Transfinite Curve{200 + 10 * j + i} = down[j - 1] + 1;
    EndIf
    If (i > 0 && j > 0)
      n = 10 * j + i;
      Curve Loop(n) = {199 + n, 100 + n, -200 - n, -90 - n};
      Plane Surface(n) = {n};
    EndIf
  EndFor
EndFor
Transfinite Surface{:};
Recombine Surface{:};

Physical Surface("rock", 11) = {31 : 35, 41 : 45};
Physical Surface("soil", 12) = {11, 12, 14, 15, 21 : 25};
Physical Surface("block", 13) = {13};
Physical Curve(1) = {210, 220, 230, 240, 215, 225, 235, 245, 141 : 145};
