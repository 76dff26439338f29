name: "One class of random size, model 29"
stations:
  cpu: {discipline: ps, servers: 5}
classes:
  programs:
    population: 11
    think: 4.184
    size: {uniform: [1, 33]}
    demands:
      cpu: 1
regions:
  memory:
    stations: [cpu]
    capacity: 45
