# What canyons, valleys and ridges share. A template gives the parameters shape and width, and the
# values size and given_size, which stand for its depth or height.
base: section
geometry: [relief.geo]
parameters:
  floor: {default: 0.5, range: [0.05, 0.95], help: "a trapezoid's flat part, as a share of the width"}
values:
  semicircle: shape == 1
  width: "semicircle && given_size && given_width == 0 ? 2 * size : width"
  size: "semicircle && given_size == 0 ? width / 2 : size"
  reach: size + width / 2
rules:
  - holds: semicircle == 0 || abs(2 * size - width) < 1e-6 * width
    otherwise: a semicircle has one size; give just one, or write shape=ellipse
  - holds: shape == 3 || given_floor == 0
    otherwise: only a trapezoid has a floor; leave it out, or write shape=trapezoid
parts:
  outline: |
    shape: ${0 + shape}  # 0 V, 1 semicircle, 2 ellipse, 3 trapezoid, 4 cosine
    ${?shape == 3}floor: ${floor}  # the flat part, as a share of the width
    width: ${width}
