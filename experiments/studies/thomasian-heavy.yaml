name: Thomasian and Bay's networks at heavy load
description: >
  Case 2 of their section 5.1: four open chains, each with a window of 4, visit five stations. As in the paper, the
  reference is Brandwajn's method. The stations share their processors, which the paper leaves open.
models: 100
seed: 500000
reference: brandwajn
methods: [auto, thomasian-1, lazowska]
measures: [classes.active_time, classes.response_time]
worst: 1
family:
  stations:
    s: {count: 5, discipline: ps}
  classes:
    c1: {arrival_rate: 0.4, demands: {s: uniform(0..1)}}
    c2: {arrival_rate: 0.4, demands: {s: uniform(0..1)}}
    c3: {arrival_rate: 0.2, demands: {s: uniform(0..1)}}
    c4: {arrival_rate: 0.15, demands: {s: uniform(0..1)}}
  regions:
    windows: {stations: s, limits: {c1: 4, c2: 4, c3: 4, c4: 4}}
