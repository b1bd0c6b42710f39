// The box of the Domain Reduction Method: rock (group 11000) inside a strip (group 10000) whose
// outer edge absorbs (group 1). The ground is y = 0 and y points up. The mesh is a grid of
// quadrilaterals whose top follows a profile.
//
// Set before the Include:
//   profile_x[], profile_y[]  the top of the rock, left to right, from y = 0 back to y = 0
//   profile_size[]            of the elements along each of its segments
//   margin                    of rock around the profile
//   strip                     thickness of the strip
//   size                      of the other elements
// Given back:
//   profile_points[], profile_curves[], profile_cells[]
//   left_margin, right_margin  the curves of flat ground between the profile and the strip
// Points, curves and surfaces here are numbered from 1000.

last = #profile_x[] - 1;
relief = 0;
For i In {0:last}
  relief = Max(relief, -profile_y[i]);
EndFor
// At least twice the relief, so that the rows under the profile are not squeezed thin.
box_depth = relief + Max(margin, relief);

grid_x[] = {profile_x[0] - margin - strip, profile_x[0] - margin, profile_x[],
            profile_x[last] + margin, profile_x[last] + margin + strip};
grid_top[] = {0, 0, profile_y[], 0, 0};
grid_size[] = {size, size, profile_size[], size, size};
columns = #grid_size[];
row_cells[] = {Ceil(box_depth / size), Ceil(strip / size)};

// Point 1000 + 3 i + j tops row j on the left of column i. The curve that leaves it downward has
// its number, and so has the block below it on the right; the curve to the right has 1000 more.
For i In {0:columns}
  Point(1000 + 3 * i) = {grid_x[i], grid_top[i], 0};
  Point(1001 + 3 * i) = {grid_x[i], -box_depth, 0};
  Point(1002 + 3 * i) = {grid_x[i], -box_depth - strip, 0};
  For j In {0:1}
    at = 1000 + 3 * i + j;
    Line(at) = {at, at + 1};
    Transfinite Curve{at} = row_cells[j] + 1;
  EndFor
EndFor

rock_blocks[] = {};
strip_blocks[] = {};
For i In {0:columns - 1}
  span = Hypot(grid_x[i + 1] - grid_x[i], grid_top[i + 1] - grid_top[i]);
  column_cells[i] = Ceil(span / grid_size[i] - 1e-6);
  For j In {0:2}
    at = 1000 + 3 * i + j;
    Line(1000 + at) = {at, at + 3};
    Transfinite Curve{1000 + at} = column_cells[i] + 1;
  EndFor
  For j In {0:1}
    at = 1000 + 3 * i + j;
    Curve Loop(at) = {at, 1001 + at, -(at + 3), -(1000 + at)};
    Plane Surface(at) = {at};
    Transfinite Surface{at};
    If (j == 0 && i > 0 && i < columns - 1)
      rock_blocks[] += at;
    Else
      strip_blocks[] += at;
    EndIf
  EndFor
EndFor

Physical Surface(10000) = {strip_blocks[]};
Physical Surface(11000) = {rock_blocks[]};
Physical Curve(1) = {1000, 1001, 2002 : 1999 + 3 * columns : 3, 1000 + 3 * columns,
                     1001 + 3 * columns};
Mesh.RecombineAll = 1;

profile_points[] = {1006 : 1006 + 3 * last : 3};
profile_curves[] = {2006 : 2003 + 3 * last : 3};
profile_cells[] = column_cells[{2 : last + 1}];
left_margin = 2003;
right_margin = 2006 + 3 * last;
