// A plane frame on a mat, and perhaps on piles, in level ground. The case's mesh.parameters override
// these values. The members share no nodes with the ground: Ravine bonds them where they lie in it.
DefineConstant[
  storeys = 5, storey_height = 3.2,
  bays = 3, bay = 6,
  overhang = 1.5,   // of the mat, beyond the outer columns
  pile_length = 0,  // 0 for none; there is one under each column
  built = 1         // 0 leaves the same ground bare
];
If (Min(storeys, bays) < 1 || Min(Min(storey_height, bay), overhang) <= 0 || pile_length < 0)
  Error("storeys and bays must be at least 1, pile_length at least 0, and the other sizes above 0");
  Abort;
EndIf

half = bays * bay / 2 + overhang;
bodies = 0;
shape_x[] = {-half, half};
shape_y[] = {0, 0};
deepest = -pile_length;
detail = 0.65 * half;  // the stiffness needs smaller elements than the waves do
Include "drm_box.geo";

If (built)
  // Joint i of floor j, and the column under it, are number first + row * j + i. Piles are floor -1.
  row = bays + 1;
  first = Max(newp, newc) + row;
  columns[] = {}; girders[] = {}; mat[] = {}; piles[] = {};
  For j In {(pile_length > 0 ? -1 : 0) : storeys}
    For i In {0 : bays}
      Point(first + row * j + i) = {(i - bays / 2) * bay, j < 0 ? -pile_length : j * storey_height, 0};
    EndFor
  EndFor
  next = first + row * (storeys + 1);
  For j In {0 : storeys}
    For i In {0 : bays}
      joint = first + row * j + i;
      If (j > 0 || pile_length > 0) Line(joint) = {joint - row, joint}; EndIf
      If (j > 0) columns[] += joint; ElseIf (pile_length > 0) piles[] += joint; EndIf
      If (i > 0)
        Line(next) = {joint - 1, joint};
        If (j > 0) girders[] += next; Else mat[] += next; EndIf
        next += 1;
      EndIf
    EndFor
  EndFor
  Point(next) = {-half, 0, 0};
  Point(next + 1) = {half, 0, 0};
  Line(next) = {next, first};
  Line(next + 1) = {first + bays, next + 1};
  Transfinite Curve{columns[], girders[], next, next + 1} = 2;
  Transfinite Curve{mat[]} = 1 + Ceil(3 * bay / Min(detail, strip));
  Physical Curve("columns", 101) = {columns[]};
  Physical Curve("girders", 102) = {girders[]};
  Physical Curve("mat", 103) = {mat[], next, next + 1};
  If (pile_length > 0)
    Transfinite Curve{piles[]} = 1 + Ceil(3 * pile_length / Min(detail, strip));
    Physical Curve("piles", 104) = {piles[]};
  EndIf
EndIf
