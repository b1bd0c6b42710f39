// Part of plant.geo: the auxiliary building, round a court of 4 by 4 bays. Joint (i, j) of floor l is
// number `first` + i + 10 j + 1000 l. So is the line from it along x, the floor beyond it; the line
// along y and the wall along x are 100 on, and the upright line and the wall along y are 200 on.
first = 1000 * (tiers + 2);
slab[] = {}; outer_walls[] = {}; inner_walls[] = {}; floors[] = {}; roof[] = {}; panels[] = {};
Macro InCourt  // whether (u, v) lies strictly within it
  open = Fabs(u - 4) < 2 && Fabs(v - 4) < 2;
Return
Macro AddWall  // number n, with sides[], whose middle is at (u, v)
  Curve Loop(n) = {sides[]};
  Surface(n) = {n};
  panels[] += n;
  If (Fabs(u - 4) == 4 || Fabs(v - 4) == 4) outer_walls[] += n; Else inner_walls[] += n; EndIf
Return

// Going backwards, all that an entity is bounded by has been made before it.
For l In {storeys : 0 : -1}
  For j In {8 : 0 : -1}
    For i In {8 : 0 : -1}
      p = first + i + 10 * j + 1000 * l;
      u = i; v = j; Call InCourt;
      If (!open)
        Point(p) = {(i - 4) * bay, (j - 4) * bay, l * storey_height};
        If (l < storeys) Line(p + 200) = {p, p + 1000}; Transfinite Curve{p + 200} = 2; EndIf
      EndIf
      For way In {0 : 1}
        u = i + (way ? 0 : 0.5); v = j + (way ? 0.5 : 0); Call InCourt;
        If (!open && Max(u, v) <= 8)
          line = p + 100 * way;
          far = p + (way ? 10 : 1);
          Line(line) = {p, far};
          Transfinite Curve{line} = 2;
          n = line + 100;
          sides[] = {line, far + 200, -(line + 1000), -(p + 200)};
          If (l < storeys) Call AddWall; EndIf
        EndIf
      EndFor
      u = i + 0.5; v = j + 0.5; Call InCourt;
      If (!open && Max(i, j) < 8)
        Curve Loop(p) = {p, p + 101, -(p + 10), -(p + 100)};
        Surface(p) = {p};
        panels[] += p;
        If (l == 0) slab[] += p; ElseIf (l < storeys) floors[] += p; Else roof[] += p; EndIf
      EndIf
    EndFor
  EndFor
EndFor
