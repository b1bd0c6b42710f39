// A quarter of the ground under a disc of radius 1, with z up and the elements graded to its rim.
// Groups: 11000 the ground, 1 its outer sides, 3 its bottom, 4 the disc, 5 x = 0, 6 y = 0.
DefineConstant[ width = 12, depth = 2, outward = 3, downward = 1 ];

radii[] = {0.5, 0.88, 0.985, 1, 1.015, 1.12, 1.7, width};
rings = #radii[] - 1;
Point(1) = {0, 0, 0};
For r In {0 : rings}
  round = r > 0 && r < rings;
  corner = round ? Sqrt(0.5) : (r == 0 ? 0.85 : 1);
  p = 10 * (r + 1);
  Point(p) = {radii[r], 0, 0};
  Point(p + 1) = {corner * radii[r], corner * radii[r], 0};
  Point(p + 2) = {0, radii[r], 0};
  For k In {0 : 1}
    If (round) Circle(p + k) = {p + k, 1, p + k + 1}; Else Line(p + k) = {p + k, p + k + 1}; EndIf
    Transfinite Curve{p + k} = 2;
  EndFor
  If (r > 0)
    For k In {0 : 2}
      Line(p + 3 + k) = {p - 10 + k, p + k};
      Transfinite Curve{p + 3 + k} = r == rings ? outward + 1 : 2 Using Progression 1.5;
    EndFor
    For k In {0 : 1}
      Curve Loop(p + k) = {p + 3 + k, p + k, -(p + 4 + k), -(p - 10 + k)};
      Plane Surface(p + k) = {p + k};
    EndFor
  EndIf
EndFor
Line(1) = {1, 10};
Line(2) = {12, 1};
Transfinite Curve{1, 2} = 2;
Curve Loop(1) = {1, 10, 11, 2};
Plane Surface(1) = {1};
top[] = Surface{:};
Transfinite Surface{top[]};
Recombine Surface{top[]};
Extrude {0, 0, -depth} {
  Surface{top[]};
  Layers{{1, 1, 1, downward}, {0.015 / depth, 0.12 / depth, 0.7 / depth, 1}};
  Recombine;
}

e = 1e-4;
Physical Volume(11000) = Volume{:};
Physical Surface(1) = {Surface In BoundingBox{width - e, -e, -depth - e, width + e, width + e, e},
                       Surface In BoundingBox{-e, width - e, -depth - e, width + e, width + e, e}};
Physical Surface(3) = Surface In BoundingBox{-e, -e, -depth - e, width + e, width + e, -depth + e};
Physical Surface(4) = {1, 20, 21, 30, 31, 40, 41};
Physical Surface(5) = Surface In BoundingBox{-e, -e, -depth - e, e, width + e, e};
Physical Surface(6) = Surface In BoundingBox{-e, -e, -depth - e, width + e, e, e};
