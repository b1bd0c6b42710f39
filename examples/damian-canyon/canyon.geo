// A V-shaped canyon in a box whose strip is two elements thick. y points down from the ground.
DefineConstant[ length = 20, height = 10, width = 2, depth = 1, fine = 0.1, coarse = 0.2 ];

// Ring 0 is the absorbing edge and ring 1 the strip's inner edge. Each runs from the ground on the
// left, around the bottom, to the ground on the right.
For ring In {0:1}
  inset = 2 * fine * ring;
  first = 10 * ring;
  Point(first + 1) = {inset, 0, 0, fine};
  Point(first + 2) = {inset, height - inset, 0, fine};
  Point(first + 3) = {length - inset, height - inset, 0, fine};
  Point(first + 4) = {length - inset, 0, 0, fine};
  For side In {1:3}
    Line(first + side) = {first + side, first + side + 1};
    cells = 2 * Round((side == 2 ? length : height) / (2 * fine));
    Transfinite Curve{first + side} = cells + 1;
  EndFor
EndFor

// The strip: three mitred blocks.
For corner In {1:4}
  Line(20 + corner) = {corner, 10 + corner};
EndFor
Transfinite Curve{21:24} = 3;
For side In {1:3}
  Curve Loop(side) = {side, 21 + side, -(10 + side), -(20 + side)};
  Plane Surface(side) = {side};
  Transfinite Surface{side};
EndFor

Point(31) = {(length - width) / 2, 0, 0, coarse};
Point(32) = {length / 2, depth, 0, coarse};
Point(33) = {(length + width) / 2, 0, 0, coarse};
ground[] = {11, 31, 32, 33, 14};
For piece In {1:4}
  Line(30 + piece) = {ground[piece - 1], ground[piece]};
EndFor
Curve Loop(4) = {31:34, -13, -12, -11};
Plane Surface(4) = {4};

// The elements grow to their coarse size within a few layers of the strip.
Field[1] = Distance;
Field[1].CurvesList = {11:13};
Field[1].NumPointsPerCurve = 400;
Field[2] = MathEval;
Field[2].F = Sprintf("Min(%g, %g + 0.2 * F1)", coarse, fine);
Background Field = 2;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.RecombineAll = 1;

Physical Surface(10000) = {1:3};
Physical Surface(11000) = {4};
Physical Curve(1) = {1:3};
Physical Curve(2) = {31:34};
