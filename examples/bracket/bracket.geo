// An angle bracket, in mm: a wall plate with two bolt holes, a shelf with one bore, and a rib.
SetFactory("OpenCASCADE");
DefineConstant[ size = 8 ];

Box(1) = {0, 0, -30, 10, 80, 60};   // the wall plate
Box(2) = {0, 70, -30, 90, 10, 60};  // the shelf

corner = newp;
Point(corner) = {10, 20, -4};
Point(corner + 1) = {50, 70, -4};
Point(corner + 2) = {10, 70, -4};
edge = newl;
For i In {0 : 2}
  Line(edge + i) = {corner + i, corner + (i + 1) % 3};
EndFor
loop = newll;
Curve Loop(loop) = {edge : edge + 2};
face = news;
Plane Surface(face) = {loop};
rib[] = Extrude {0, 0, 8} { Surface{face}; };
BooleanUnion(10) = { Volume{1}; Delete; }{ Volume{2, rib[1]}; Delete; };

Cylinder(11) = {-1, 45, -18, 12, 0, 0, 5};
Cylinder(12) = {-1, 45, 18, 12, 0, 0, 5};
Cylinder(13) = {70, 69, 0, 0, 12, 0, 10};
BooleanDifference(20) = { Volume{10}; Delete; }{ Volume{11 : 13}; Delete; };

Mesh.MeshSizeMax = size;
Mesh.MinimumCirclePoints = 16;
Mesh.ElementOrder = 2;  // so that the holes are round
Mesh.HighOrderOptimize = 1;

Physical Volume("bracket", 1) = {20};
Physical Surface("bolt_1", 2) = Surface In BoundingBox {-1, 39, -24, 11, 51, -12};
Physical Surface("bolt_2", 3) = Surface In BoundingBox {-1, 39, 12, 11, 51, 24};
Physical Surface("bore", 4) = Surface In BoundingBox {59, 69, -11, 81, 81, 11};
