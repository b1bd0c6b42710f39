// A square of side 1 with a slit from the middle of its left side to its centre.
// Triangles are small only along the path that the crack will take.
DefineConstant[ size = 0.004, band = 0.012, coarse = 0.08, gap = 1e-5 ];

Point(1) = {0, 0, 0};  Point(2) = {1, 0, 0};  Point(3) = {1, 1, 0};  Point(4) = {0, 1, 0};
Point(5) = {0, 0.5 + gap, 0};  Point(6) = {0.5, 0.5, 0};  Point(7) = {0, 0.5 - gap, 0};
For i In {1 : 7}
  Line(i) = {i, i % 7 + 1};
EndFor
Curve Loop(1) = {1 : 7};
Plane Surface(1) = {1};

// The elements have `size` up to `band` from the path, which starts a little behind the tip.
Field[1] = MathEval;
Field[1].F = Sprintf("Min(%g, %g + 0.3 * Max(0, Sqrt(Max(0, 0.48 - x)^2 + (y - 0.5)^2) - %g))",
                     coarse, size, band);
Background Field = 1;
Mesh.CharacteristicLengthExtendFromBoundary = 0;

Physical Surface("plate") = {1};
Physical Curve("bottom") = {1};
Physical Curve("top") = {3};
Physical Curve("notch") = {5, 6};
