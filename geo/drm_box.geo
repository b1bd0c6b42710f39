// The box of the Domain Reduction Method: a strip (group 10000) with an absorbing outer edge
// (group 1), around an interior that the including file fills. The ground is y = 0, y points up,
// and x = 0 is the middle.
//
// Set before the Include:
//   box_width, box_depth   of the interior
//   strip                  thickness of the strip; more room for scattered waves, fewer echoes
//   size                   of the elements
// Given back:
//   box_left, box_right    the points where the interior's walls reach the ground
//   box_walls[]            the curves from box_right, down and around, to box_left
//   Call DivideCurve       meshes the straight curve `edge` with elements of about `edge_size`
// Points, curves and surfaces here are numbered from 1000.

// With an even count on every curve, Gmsh can pair all triangles into quadrilaterals.
Macro DivideCurve
  edge_ends[] = PointsOf{ Curve{edge}; };
  edge_from[] = Point{edge_ends[0]};
  edge_to[] = Point{edge_ends[1]};
  edge_length = Hypot(edge_to[0] - edge_from[0], edge_to[1] - edge_from[1]);
  Transfinite Curve{edge} = 2 * Ceil(edge_length / (2 * edge_size) - 1e-6) + 1;
Return

// A grid of 4 by 3 points, 1000 + 10 row + column. Its upper middle cell is the interior.
box_x[] = {-box_width / 2 - strip, -box_width / 2, box_width / 2, box_width / 2 + strip};
box_y[] = {0, -box_depth, -box_depth - strip};
edge_size = size;
For row In {0:2}
  For column In {0:3}
    place = 10 * row + column;
    Point(1000 + place) = {box_x[column], box_y[row], 0, size};
    If (column > 0 && place != 2)
      edge = 1100 + place;  // from the point on the left
      Line(edge) = {999 + place, 1000 + place};
      Call DivideCurve;
    EndIf
    If (row > 0)
      edge = 1200 + place;  // from the point above
      Line(edge) = {990 + place, 1000 + place};
      Call DivideCurve;
    EndIf
    If (row > 0 && column > 0 && place != 12)
      Curve Loop(1000 + place) = {1100 + place, -(1200 + place), -(1090 + place), 1199 + place};
      Plane Surface(1000 + place) = {1000 + place};
      Transfinite Surface{1000 + place};
    EndIf
  EndFor
EndFor

Physical Surface(10000) = {1011, 1013, 1021, 1022, 1023};
Physical Curve(1) = {1210, 1220, 1121, 1122, 1123, 1223, 1213};

box_left = 1001;
box_right = 1002;
box_walls[] = {1212, -1112, -1211};

Mesh.RecombineAll = 1;
Mesh.Smoothing = 5;
