summary: a surveyed profile, with any buried interfaces; layers count from its higher end
base: section
geometry: [terrain.geo]
parameters:
  profile: {default: sample, kind: profile, help: "a CSV of x, elevation and each interface's elevation"}
  soils: {default: 300, kind: soils, help: "over each interface, from the top: a CSV, or vs,vs,..."}
values:
  sided: 1
  reach: profile_width / 2 + profile_relief
  ringing: 30 * profile_time
parts:
  heading: Surveyed profile
  sizes: |
    # The profile is in profile.geo, simplified for fmax = ${fmax}. For a higher one, start anew.
  bodies: ${profile_materials}
  receivers: ${profile_receivers}
  profiles: |
    softest: [${profile_softest}]
