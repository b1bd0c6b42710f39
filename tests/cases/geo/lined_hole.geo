// A hole of radius 3 with a lining, in rings of elements that reach 80 times as far.
Point(1) = {0, 0, 0};
Point(2) = {3, 0, 0};
Point(3) = {240, 0, 0};
Line(1) = {2, 3};
Transfinite Curve{1} = 31 Using Progression 1.16;
made[] = {1};
For quarter In {1 : 4}
  made[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve{made[0]}; Layers{16}; Recombine; };
EndFor
Physical Surface("ground") = Surface{:};
near[] = Curve In BoundingBox{-4, -4, -1, 4, 4, 1};
Physical Curve("lining") = near[];
far[] = Abs(CombinedBoundary{ Surface{:}; });
far[] -= near[];
Physical Curve("far") = far[];
