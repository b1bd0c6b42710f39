// A column 5 m wide: 10 m of soil on 10 m of rock, in squares.
For i In {0 : 2}
  Point(1 + i) = {0, -10 * i, 0};
  Point(4 + i) = {5, -10 * i, 0};
  Line(1 + i) = {1 + i, 4 + i};
EndFor
For i In {0 : 1}
  Line(4 + i) = {1 + i, 2 + i};
  Line(6 + i) = {4 + i, 5 + i};
  Curve Loop(1 + i) = {4 + i, 2 + i, -6 - i, -1 - i};
  Plane Surface(1 + i) = {1 + i};
EndFor
Transfinite Curve{1 : 3} = 2;
Transfinite Curve{4 : 7} = 3;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};

Physical Surface("soil", 1) = {1};
Physical Surface("rock", 2) = {2};
Physical Curve("top", 3) = {1};
Physical Curve("sides", 4) = {4 : 7};
Physical Curve("bottom", 5) = {3};

// A mat on it, and a mast on that.
Point(11) = {1, 0, 0};
Point(12) = {4, 0, 0};
Point(13) = {1, 3, 0};
Line(11) = {11, 12};
Line(12) = {11, 13};
Transfinite Curve{11, 12} = 2;
Physical Curve("mat", 6) = {11};
Physical Curve("mast", 7) = {12};
