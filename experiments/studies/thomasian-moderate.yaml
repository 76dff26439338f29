name: Thomasian and Bay's networks at moderate load
description: >
  Case 1 of their section 5.1: four open chains, each with a window of 4, visit five stations. As in the paper, the
  reference is Brandwajn's method. The stations share their processors, which the paper leaves open.
models: 50
seed: 500000
reference: brandwajn
methods: [auto, thomasian-1, lazowska]
measures: [classes.response_time, classes.active_time, classes.wait_time]
worst: 1
family:
  stations:
    s: {count: 5, discipline: ps}
  classes:
    c1: {arrival_rate: 0.3, demands: {s: uniform(0..1)}}
    c2: {arrival_rate: 0.25, demands: {s: uniform(0..1)}}
    c3: {arrival_rate: 0.2, demands: {s: uniform(0..1)}}
    c4: {arrival_rate: 0.15, demands: {s: uniform(0..1)}}
  regions:
    windows: {stations: s, limits: {c1: 4, c2: 4, c3: 4, c4: 4}}
