# Batch jobs are always ready to run, so only their limit keeps them from crowding out the users.
name: Batch beside interactive work
stations:
  cpu: {discipline: ps}
  disk: {servers: 2}
classes:
  users:
    population: 25
    think: 4 s
    service: {cpu: 15 ms, disk: 30 ms}
    routing: {start: cpu, cpu: disk, disk: {cpu: 0.8, done: 0.2}}
  batch:
    population: 6                          # no think time
    service: {cpu: 60 ms, disk: 30 ms}
    routing: {start: cpu, cpu: disk, disk: {cpu: 0.95, done: 0.05}}
regions:
  memory:
    stations: [cpu, disk]
    limits: {users: 6, batch: 2}
