// A quarter of a tube with radii 1 and 2; in 3D, a slice of it that is one element thick.
// Groups: 1 the body, 2 the bore, 3 the plane y = 0, 4 the plane x = 0, 5 the slice's two faces.
DefineConstant[ dimension = 2, boxes = 1, cells = 4, thickness = 0.25 ];

Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {2, 0, 0};
Point(4) = {0, 2, 0};
Point(5) = {0, 1, 0};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1 : 4};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 1 + cells;
Transfinite Curve{2, 4} = 1 + 2 * cells;
If (boxes)
  Transfinite Surface{1};
  Recombine Surface{1};
EndIf

If (dimension == 2)
  Physical Surface(1) = {1};
  Physical Curve(2) = {4};
  Physical Curve(3) = {1};
  Physical Curve(4) = {3};
Else
  If (boxes)
    slice[] = Extrude {0, 0, thickness} { Surface{1}; Layers{1}; Recombine; };
  Else
    slice[] = Extrude {0, 0, thickness} { Surface{1}; };
  EndIf
  Physical Volume(1) = {slice[1]};
  Physical Surface(2) = {slice[5]};
  Physical Surface(3) = {slice[2]};
  Physical Surface(4) = {slice[4]};
  Physical Surface(5) = {1, slice[0]};
EndIf
Mesh.ElementOrder = 2;
