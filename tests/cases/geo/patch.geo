// A small, irregular unit square or cube with one bulging side when `curved`.
// boxes: 0 simplices, 1 quadrilaterals or hexahedra, 2 both triangles and quadrilaterals.
// `grid` makes tetrahedra from a graded grid, so that finer meshes have the same shapes.
// Groups: 1 the body, 2 all of its boundary.
DefineConstant[ dimension = 2, boxes = 1, curved = 0, size = 0.3, grid = 0 ];

Point(1) = {0, 0, 0, size};
Point(2) = {1, 0, 0, size};
Point(3) = {1, 1, 0, 0.7 * size};
Point(4) = {0, 1, 0, size};
Point(5) = {0, 0.5, 0};
Point(6) = {0.4, 0, 0, size};
Point(7) = {0.55, 1, 0, size};
Line(1) = {1, 6};
Line(2) = {6, 2};
If (curved)
  Circle(3) = {2, 5, 3};
Else
  Line(3) = {2, 3};
EndIf
Line(4) = {3, 7};
Line(5) = {7, 4};
Line(6) = {4, 1};
Line(7) = {6, 7};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {2, 3, 4, -7};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

If (dimension == 2)
  If (boxes > 0) Recombine Surface{1}; EndIf
  If (boxes == 1) Recombine Surface{2}; EndIf
  Physical Surface(1) = {1, 2};
  Physical Curve(2) = {1 : 6};
Else
  cells = Ceil(0.6 / size);
  If (grid && !boxes)
    Extrude {0, 0, 1} { Surface{1, 2}; Layers{cells}; }
  Else
    Extrude {0, 0, 1} { Surface{1, 2}; }
  EndIf
  If (boxes)
    Transfinite Curve{:} = 1 + cells Using Progression 1 + size / 3;
    Transfinite Surface{:};
    Recombine Surface{:};
    Transfinite Volume{:};
  ElseIf (grid)
    Transfinite Curve{1 : 7} = 1 + cells Using Progression 1 + size / 3;
    Transfinite Surface{1, 2};
  EndIf
  Physical Volume(1) = Volume{:};
  Physical Surface(2) = Abs(CombinedBoundary{ Volume{:}; });
EndIf
