// Part of drm_box.geo: a triangle that has two sides on a smooth curve has no angle between them.
// Delaunay's method makes one where no other node sees the two sides' far ends at a wider angle
// than the curve turns by, so a node is added there, inside the valley or the ridge.
inward = curved > 0 ? 1 : -1;
far_side = curved > 0 ? datum : levels[0];
For j In {1 : #bend_x[] - 2}
  ax = bend_x[j - 1] - bend_x[j]; ay = bend_y[j - 1] - bend_y[j];
  bx = bend_x[j + 1] - bend_x[j]; by = bend_y[j + 1] - bend_y[j];
  turn = Atan2(inward * (bx * ay - by * ax), -ax * bx - ay * by);
  widest = 0;
  For m In {0 : #node_x[] - 1}
    px = node_x[m] - bend_x[j]; py = node_y[m] - bend_y[j];
    widest = Max(widest, Atan2(inward * ((ax - px) * (by - py) - (ay - py) * (bx - px)),
                               (ax - px) * (bx - px) + (ay - py) * (by - py)));
  EndFor
  If (turn > (curved > 0 ? 0.05 : 0.2) && widest < 1.3 * turn + 0.1)
    a = Hypot(ax, ay);
    b = Hypot(bx, by);
    px = inward * (ay / a - by / b);
    py = inward * (bx / b - ax / a);
    // Within the circle of the three, and short of the region's far side.
    away = Min(0.4 * (a + b), Hypot(ax - bx, ay - by) / 2 / Sin(turn)) / Hypot(px, py);
    away = Min(away, 0.6 * (far_side - bend_y[j]) / py);
    node_x[] += bend_x[j] + away * px;
    node_y[] += bend_y[j] + away * py;
    points++;
    Point(points) = {node_x[#node_x[] - 1], node_y[#node_y[] - 1], 0};
    Point{points} In Surface{top_surface};
  EndIf
EndFor
