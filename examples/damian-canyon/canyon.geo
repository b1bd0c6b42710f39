// A V-shaped canyon in a box whose strip is two elements thick. y points down from the ground.
DefineConstant[ length = 20, height = 10, width = 2, depth = 1, strip = 0.2, size = 0.2 ];

// Six columns and two rows of blocks; the outer columns and the lower row are the strip.
x[] = {0, strip, (length - width) / 2, length / 2, (length + width) / 2, length - strip, length};
For i In {0:6}
  Point(10 + i) = {x[i], (i == 3) * depth, 0};
  Point(20 + i) = {x[i], height - strip, 0};
  Point(30 + i) = {x[i], height, 0};
  Line(110 + i) = {10 + i, 20 + i};
  Line(120 + i) = {20 + i, 30 + i};
EndFor
Transfinite Curve{110:116} = Round((height - strip) / size) + 1;
Transfinite Curve{120:126} = 3;

For i In {0:5}
  span = Hypot(x[i + 1] - x[i], (i == 2 || i == 3) * depth);
  For at In {10 + i : 30 + i : 10}
    Line(at) = {at, at + 1};
    Transfinite Curve{at} = (i == 0 || i == 5) ? 3 : Ceil(span / size - 1e-6) + 1;
  EndFor
  For at In {10 + i : 20 + i : 10}
    Curve Loop(at) = {at, 101 + at, -(10 + at), -(100 + at)};
    Plane Surface(at) = {at};
    Transfinite Surface{at};
  EndFor
EndFor
Mesh.RecombineAll = 1;

Physical Surface(10000) = {10, 15, 20:25};
Physical Surface(11000) = {11:14};
Physical Curve(1) = {110, 120, 30:35, 126, 116};
Physical Curve(2) = {11:14};
