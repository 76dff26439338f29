name: Two pools
stations:
  cpu: {discipline: ps}
  db: {servers: 2}
classes:
  web:
    population: 3
    think: 2
    demands:
      db: {dist: erlang, mean: 0.3, k: 2}
      cpu: 0.2
  api:
    population: 2
    think: 1
    demands:
      cpu: 0.3
      db: 0.2
regions:
  threads:
    stations: [cpu, db]
    capacity: 3
    limits: {web: 2}
  connections:
    stations: [db]
    capacity: 1
