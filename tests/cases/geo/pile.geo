// A pile 20 m long in a large block of ground, whose tetrahedra take no notice of it.
// With `hole`, it stands in a hole of its own diameter.
SetFactory("OpenCASCADE");
DefineConstant[ hole = 0, size = 0.2, growth = 0.4, reach = 1500 ];

Box(1) = {-reach, -reach, -reach, 2 * reach, 2 * reach, reach};
If (hole)
  Cylinder(2) = {0, 0, 0, 0, 0, -20, 0.5};
  BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
  Mesh.MeshSizeFromCurvature = 9;
  Mesh.HighOrderOptimize = 1;
EndIf
Point(101) = {0, 0, 0};
Point(102) = {0, 0, -20};
Line(101) = {101, 102};
Transfinite Curve{101} = 41;

Field[1] = MathEval;
Field[1].F = Sprintf("%g * (1 - 0.15 * Max(z, -20)) + %g * Max(Sqrt(x^2 + y^2 + Min(z + 20, 0)^2) - 0.5, 0)", size, growth);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;

far[] = Surface{:};
far[] -= Surface In BoundingBox{-2 * reach, -2 * reach, -21, 2 * reach, 2 * reach, 1};
Physical Volume("ground") = {1};
Physical Surface("far") = far[];
Physical Curve("pile") = {101};
