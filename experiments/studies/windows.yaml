name: Open classes with windows
description: >
  Networks like those of Thomasian and Bay's section 5.1, against simulation: three or four open chains, each with a
  window of its own, visit five stations. A few are saturated.
models: 40
seed: 500000
reference: {precision: 1%, max_events: 2e7, widest: 5%}
methods: [auto, admission-merged, brandwajn, thomasian-1, lazowska]
measures: [classes.response_time, classes.wait_time, classes.throughput, system.throughput]
worst: 1
family:
  let: {chains: whole(3..4)}
  stations:
    queue: {count: 5, discipline: ps}
  classes:
    chain:
      count: $chains
      arrival_rate: uniform(0.6..1.5) / $chains
      demands: {queue: uniform(0..1)}
  regions:
    windows: {stations: queue, limits: {chain: whole(3..5)}}
