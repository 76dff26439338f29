name: One class behind a memory limit
models: 30
reference: {precision: 2%}
methods: [flow-equivalent, mva]   # the program adds its own
measures: [classes.response_time, system.throughput]
family:
  stations:
    queue: {count: whole(2..4), discipline: ps}
  classes:
    users:
      population: whole(10..30)
      think: uniform(5..20)
      demands: {queue: uniform(0.1..1)}
  regions:
    memory: {stations: queue, capacity: whole(2..6)}
