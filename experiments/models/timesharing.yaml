# Sauer's timesharing system, as in Table 2.1 of Lazowska and Zahorjan (1982).
# Two kinds of user share a CPU and four disks, and a job must be in memory to use them.
name: Timesharing with a memory limit
stations:
  cpu: {discipline: ps}
  disk1: {}
  disk2: {}
  disk3: {}
  disk4: {}
classes:
  editing:
    population: 30
    think: 5 s
    service: {cpu: 10 ms, disk1: 35 ms, disk2: 35 ms, disk3: 35 ms, disk4: 35 ms}
    routing:                      # ten CPU-disk cycles on average
      start: cpu
      cpu: {disk1: 1/4, disk2: 1/4, disk3: 1/4, disk4: 1/4}
      disk1: {cpu: 0.9, done: 0.1}
      disk2: {cpu: 0.9, done: 0.1}
      disk3: {cpu: 0.9, done: 0.1}
      disk4: {cpu: 0.9, done: 0.1}
  computing:
    population: 3
    think: 10 s
    service: {cpu: 100 ms, disk1: 35 ms, disk2: 35 ms, disk3: 35 ms, disk4: 35 ms}
    routing:                      # twenty
      start: cpu
      cpu: {disk1: 1/4, disk2: 1/4, disk3: 1/4, disk4: 1/4}
      disk1: {cpu: 0.95, done: 0.05}
      disk2: {cpu: 0.95, done: 0.05}
      disk3: {cpu: 0.95, done: 0.05}
      disk4: {cpu: 0.95, done: 0.05}
regions:
  memory:
    stations: [cpu, disk1, disk2, disk3, disk4]
    limits: {editing: 5, computing: 1}
