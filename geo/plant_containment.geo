// Part of plant.geo: the containment, and the slab in the court. Each is made of quarters, between
// rings of four points: a square in the slab, the foot, the top of the cylinder, and the dome's cap.
// Point q of ring r, and the curve from it round the ring, are number `base` + q + 10 r.
base = first + 1000 * (storeys + 1);
radius = diameter / 2;
reaches[] = {0.4, Sqrt(1 / 2), Sqrt(1 / 2), Sqrt(1 / 3) * 0.75};
heights[] = {0, 0, height, height + radius * Sqrt(1 - 2 * reaches[3]^2)};
rows[] = {0, 1, Ceil(height / (Pi * radius / 6)), 2};  // of elements, from the ring before
centres[] = {0, base + 90, base + 91, base + 91};
Point(base + 90) = {0, 0, 0};
Point(base + 91) = {0, 0, height};
containment[] = {};

For r In {0 : 3}
  ring = base + 10 * r;
  For q In {0 : 3}
    Point(ring + q) = {radius * reaches[r] * (q % 3 ? 1 : -1), radius * reaches[r] * (q < 2 ? -1 : 1), heights[r]};
  EndFor
  For q In {0 : 3}
    next = ring + (q + 1) % 4;
    If (r == 0) Line(ring + q) = {ring + q, next}; Else Circle(ring + q) = {ring + q, centres[r], next}; EndIf
    If (r == 3) Circle(ring + 4 + q) = {ring - 10 + q, centres[r], ring + q};
    ElseIf (r > 0) Line(ring + 4 + q) = {ring - 10 + q, ring + q};
    EndIf
    Transfinite Curve{ring + q} = 5;
    If (r > 0) Transfinite Curve{ring + 4 + q} = rows[r] + 1; EndIf
  EndFor
  For q In {0 : (r > 0 ? 3 : -1) : 1}
    // The slab's normal points up, and the containment's outward.
    loop[] = {ring - 10 + q, ring + 4 + (q + 1) % 4, -(ring + q), -(ring + 4 + q)};
    If (r == 1) loop[] = {-loop[3], -loop[2], -loop[1], -loop[0]}; EndIf
    Curve Loop(ring + q) = {loop[]};
    If (r == 3) Surface(ring + q) = {ring + q} In Sphere{centres[r]}; Else Surface(ring + q) = {ring + q}; EndIf
    panels[] += ring + q;
    If (r == 1) slab[] += ring + q; Else containment[] += ring + q; EndIf
  EndFor
EndFor
Curve Loop(base) = {base : base + 3};
Surface(base) = {base};
Curve Loop(base + 40) = {base + 30 : base + 33};
Surface(base + 40) = {base + 40} In Sphere{centres[3]};
panels[] += {base, base + 40};
slab[] += base;
containment[] += base + 40;

// Between the court's walls and the foot.
corners[] = {first + 22, first + 26, first + 66, first + 62};
For q In {0 : 3}
  Line(base + 50 + q) = {base + 10 + q, corners[q]};
  Transfinite Curve{base + 50 + q} = 2;
EndFor
For q In {0 : 3}
  next = (q + 1) % 4;
  For k In {0 : 3}
    along[] = {first + 22 + k, first + 126 + 10 * k, -(first + 65 - k), -(first + 152 - 10 * k)};
    wall[k] = along[q];
  EndFor
  Curve Loop(base + 50 + q) = {base + 50 + q, wall[], -(base + 50 + next), -(base + 10 + q)};
  Plane Surface(base + 50 + q) = {base + 50 + q};
  Transfinite Surface{base + 50 + q} = {base + 10 + q, corners[q], corners[next], base + 10 + next};
  slab[] += base + 50 + q;
EndFor
