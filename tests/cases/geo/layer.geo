// A layer of soil on rock, with no strip. Between x = -30 and 30 its base may dip by `dip`, and its
// ground may fall by `drop`, while its base rises by `rise`.
DefineConstant[ half = 40, size = 10, rows = 3, dip = 0, drop = 0, rise = 0 ];
xs[] = {-half, -30, -10, 10, 30, half};
shares[] = {0, 0, 1 / 3, 2 / 3, 1, 1};
For i In {0 : 5}
  Point(1 + i) = {xs[i], -drop * shares[i], 0};
  Point(11 + i) = {xs[i], -15 + rise * shares[i] - dip * (i == 2 || i == 3), 0};
  Point(21 + i) = {xs[i], -45, 0};
  Line(31 + i) = {1 + i, 11 + i};
  Line(41 + i) = {11 + i, 21 + i};
EndFor
Transfinite Curve{31 : 36} = 1 + rows;
Transfinite Curve{41 : 46} = 3;
For i In {0 : 4}
  For j In {0 : 2}
    Line(1 + i + 10 * j) = {1 + i + 10 * j, 2 + i + 10 * j};
    Transfinite Curve{1 + i + 10 * j} = 1 + Ceil((xs[i + 1] - xs[i]) / size);
  EndFor
  For j In {0 : 1}
    s = 1 + i + 10 * j;
    Curve Loop(s) = {30 + s, 10 + s, -31 - s, -s};
    Plane Surface(s) = {s};
    Transfinite Surface{s};
    Recombine Surface{s};
  EndFor
EndFor
Physical Surface("outer", 13) = {1, 5};
Physical Surface("soil", 12) = {2 : 4};
Physical Surface("rock", 11) = {11 : 15};
Physical Curve("edge", 1) = {21 : 25, 31, 41, 36, 46};
Physical Curve("ground", 2) = {1 : 5};
