# A request must fit in the accelerator's memory before it runs. Running several together raises the
# total speed, though less than in proportion.
name: Requests of random size sharing accelerator memory
stations:
  gpu: {discipline: ps, rates: [1, 1.9, 2.7, 3.4, 4, 4.5, 4.9, 5.2]}
classes:
  requests:
    arrival_rate: 2.8
    max_population: 30                     # beyond this the front end sheds load
    size: {values: [4, 10, 32], probabilities: [0.6, 0.3, 0.1]}   # gigabytes
    demands: {gpu: 1 s}
regions:
  memory: {stations: [gpu], capacity: 48, admission: fcfs}
