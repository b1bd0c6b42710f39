// A 50 m square of soil, with a 10 m patch in the middle of its top and of its base.
DefineConstant[ size = 1 ];

x[] = {0, 20, 30, 50, 50, 30, 20, 0};
For i In {1 : 8}
  Point(i) = {x[i - 1], (i > 4) * 50, 0, size};
EndFor
For i In {1 : 8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1 : 8};
Plane Surface(1) = {1};

Physical Surface("soil", 1) = {1};
Physical Curve("outside", 2) = {1, 3, 4, 8};  // the sides, and the base but for its patch
Physical Curve("base_patch", 3) = {2};
Physical Curve("top_patch", 4) = {6};
