// The outline that canyons, valleys and ridges share, about x = 0. It takes shape, width, floor and
// rise, which is negative for a hollow, and gives shape_x[], outline[] and whether it is smooth.
If (shape != Floor(shape) || shape < 0 || shape > 4 || width <= 0 || floor <= 0 || floor >= 1)
  Error("shape must be 0, 1, 2, 3 or 4, width above 0, and floor above 0 and below 1");
  Abort;
EndIf
If (shape == 1 && Fabs(2 * Fabs(rise) - width) > 1e-6 * width)
  Error("a semicircle is twice as wide as it is deep or high; for an ellipse, set shape to 2");
  Abort;
EndIf

shape_x[] = {-width / 2, 0, width / 2};
outline[] = {0, rise, 0};
If (shape == 3)
  shape_x[] = {-width / 2, -floor * width / 2, floor * width / 2, width / 2};
  outline[] = {0, rise, rise, 0};
EndIf
smooth = shape == 1 || shape == 2 || shape == 4;

// An ellipse is followed at a steady rate of |dx| + |dy|, which is near enough its length.
Macro Bend
  If (shape == 4)
    v = (1 - Cos(Pi * s)) / 2;
  Else
    travelled = (piece ? 1 - s : s) * (width / 2 + Fabs(rise)) - width / 2;
    angle = Atan2(width / 2, Fabs(rise)) + Asin(travelled / Hypot(width / 2, rise));
    u = piece ? Cos(angle) : 1 - Cos(angle);
    v = piece ? 1 - Sin(angle) : Sin(angle);
  EndIf
Return
