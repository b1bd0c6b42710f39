// A lined, circular tunnel under level ground, in a box with the groups of drm_box.geo. The case's
// mesh.parameters override these values.
SetFactory("OpenCASCADE");
DefineConstant[
  diameter = 10,  // to the middle of the lining
  cover = 15,     // of ground over the crown
  margin = 0      // between the tunnel and the strip; 0 is automatic
];
If (diameter <= 0 || cover <= 0) Error("diameter and cover must be above 0"); Abort; EndIf
Include "drm_layers.geo";
radius = diameter / 2;
axis = cover + radius;

// Stratum k lies between the depths tops[k] and tops[k + 1]. The last is the strip's floor.
// Ravine sets element_size_GROUP from mesh.fmax. Elements are meshed coarsely, and then split.
layers = #depths[];
strip = 8 * diameter;
For k In {0 : layers + 1}
  group[k] = k < layers ? 11001 + k : 11000;
  size[k] = 8 * diameter;
  If (Exists(element_size~{group[k]})) size[k] = Min(size[k], 1.5 * element_size~{group[k]}); EndIf
  strip = Min(strip, size[k]);
EndFor
half = radius + (margin > 0 ? margin : Max(2 * diameter, strip));
floor = Max(total + size[layers] / 2, axis + half);
tops[] = {0, depths[], floor, floor + size[layers] / 2};
xs[] = {-half - strip, -half, half, half + strip};
For k In {0 : layers + 1}
  For i In {0 : 2}
    Rectangle(1 + 3 * k + i) = {xs[i], -tops[k + 1], 0, xs[i + 1] - xs[i], tops[k + 1] - tops[k]};
  EndFor
EndFor
ground[] = Surface{:};
hole = news;
Disk(hole) = {0, -axis, 0, radius};
Rotate {{0, 0, 1}, {0, -axis, 0}, Pi / 2} { Surface{hole}; }  // its seam is then at the crown
BooleanDifference{ Surface{ground[]}; Delete; }{ Surface{hole}; Delete; }
BooleanFragments{ Surface{:}; Delete; }{}

e = 1e-4 * diameter;
For k In {0 : layers + 1}
  For i In {0 : 2}
    found[] = Surface In BoundingBox{xs[i] - e, -tops[k + 1] - e, -1, xs[i + 1] + e, -tops[k] + e, 1};
    number = group[k] - (i != 1 || k > layers ? 1000 : 0);
    If (k > layers || i == 2) Physical Surface(number) += {found[]}; Else Physical Surface(number) = {found[]}; EndIf
  EndFor
  Field[10 + k] = Box;
  Field[10 + k].VIn = size[k];     Field[10 + k].VOut = 8 * diameter;
  Field[10 + k].XMin = xs[0] - e;  Field[10 + k].XMax = xs[3] + e;
  Field[10 + k].YMin = -tops[k + 1] - e;  Field[10 + k].YMax = -tops[k] + e;
EndFor
bottom = -tops[layers + 2];
Physical Curve(1) = {Curve In BoundingBox{xs[0] - e, bottom - e, -1, xs[0] + e, e, 1},
                     Curve In BoundingBox{xs[3] - e, bottom - e, -1, xs[3] + e, e, 1},
                     Curve In BoundingBox{xs[0] - e, bottom - e, -1, xs[3] + e, bottom + e, 1}};
Physical Curve(2) = Curve In BoundingBox{-half - e, -e, -1, half + e, e, 1};
Physical Curve("lining", 101) =
  Curve In BoundingBox{-1.1 * radius, -axis - 1.1 * radius, -1, 1.1 * radius, -axis + 1.1 * radius, 1};

Field[1] = MathEval;
Field[1].F = Sprintf("%g + Abs(Sqrt(x^2 + (y + %g)^2) - %g)", Min(0.8 * radius, 2 * cover), axis, radius);
Field[2] = Min;
Field[2].FieldsList = {1, 10 : 11 + layers};
Background Field = 2;
Recombine Surface{:};
Mesh.MeshSizeFromPoints = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.Algorithm = 6;
Mesh.RecombinationAlgorithm = 0;
Mesh.SubdivisionAlgorithm = 1;
Mesh.Smoothing = 3;
