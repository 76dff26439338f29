name: A small study
models: 4
reference: {precision: 5%}
methods: [auto, mva]
family:
  stations: {cpu: {discipline: ps}, disk: {}}
  classes: {users: {population: whole(4..9), think: 3, demands: {cpu: uniform(0.2..0.6), disk: 0.3}}}
  regions: {memory: {stations: [cpu, disk], capacity: 2}}
