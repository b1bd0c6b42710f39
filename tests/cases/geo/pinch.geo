// A square of squares, `cells` to a side, in which `narrow` columns are `ratio` times thinner.
// Groups: 1 the body, 2 left, 3 top, 4 right, 5 bottom.
DefineConstant[ cells = 20, narrow = 1, ratio = 8, size = 20 ];

wide = Floor((cells - narrow) / 2);
counts[] = {wide, narrow, cells - narrow - wide};
widths[] = {size, size / ratio, size};
Point(1) = {0, 0, 0};
side[] = Extrude {0, -cells * size, 0} { Point{1}; Layers{cells}; };
edge = side[1];
Physical Curve("left", 2) = {edge};
For i In {0 : 2}
  part[] = Extrude {counts[i] * widths[i], 0, 0} { Curve{edge}; Layers{counts[i]}; Recombine; };
  edge = part[0];
  body[i] = part[1];
  bottom[i] = Abs(part[2]);
  top[i] = Abs(part[3]);
EndFor
Physical Surface("body", 1) = body[];
Physical Curve("top", 3) = top[];
Physical Curve("right", 4) = {edge};
Physical Curve("bottom", 5) = bottom[];
