// A bar of triangles. Groups: 1 body, 2 left, 3 top, 4 right, 5 bottom.
DefineConstant[ length = 5, height = 1, size = 0.1 ];

Point(1) = {0, 0, 0, size};
Point(2) = {0, height, 0, size};
Point(3) = {length, height, 0, size};
Point(4) = {length, 0, 0, size};
Line(1) = {2, 1};
Line(2) = {3, 2};
Line(3) = {4, 3};
Line(4) = {1, 4};
Curve Loop(1) = {1, 4, 3, 2};
Plane Surface(1) = {1};

Physical Surface("body", 1) = {1};
Physical Curve("left", 2) = {1};
Physical Curve("top", 3) = {2};
Physical Curve("right", 4) = {3};
Physical Curve("bottom", 5) = {4};
