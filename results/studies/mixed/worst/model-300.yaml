name: "Every difficulty at once, model 300"
stations:
  front1: {discipline: delay}
  middle1: {servers: 4}
  middle2: {servers: 4}
  back1: {discipline: lcfs-pr}
  back2: {discipline: ps}
classes:
  closed1:
    population: 6
    think: 94.59
    demands:
      front1: 1.05991480156242
      middle1: 0.249591564635004
      middle2: {dist: gamma, mean: 0.224969284784052, scv: 2.10603681807159}
      back1: 0.434027156002754
      back2: 0.167954369773269
  closed2:
    population: 17
    think: 142.1
    priority: 1
    demands:
      front1: 3.15160118241242
      middle1: 2.413791066524
      middle2: {dist: gamma, mean: 0.365661142847672, scv: 0.229618032705226}
      back1: 1.03370347098384
      back2: 3.5916613637131
  closed3:
    population: 30
    think: 710.3
    priority: 1
    demands:
      front1: 13.4711832547312
      middle1: 7.37970899905122
      middle2: {dist: gamma, mean: 7.52959134245668, scv: 0.426415006368412}
      back1: 15.1699008627338
      back2: 23.7455851501146
regions:
  inner:
    stations: [back1, back2]
    capacity: 4
    limits: {closed3: 3}
