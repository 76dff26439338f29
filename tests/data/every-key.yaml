# Every key of model format 1. Later versions must go on reading this file as it is.
format: 1
name: Every key
description: Not a model of anything.
defaults:
  queue: &queue {discipline: fcfs, servers: 2}
stations:
  a: {discipline: ps, rates: [1, 3/2]}
  b: {<<: *queue, capacity: 40}
  c: {discipline: priority-pr, capacity: unlimited}
  d: {discipline: lcfs}
  e:
classes:
  closed:
    population: 3
    think: 2 s
    priority: 1
    size: {uniform: [1, 2]}
    service:
      a: 10ms
      a/again: {dist: erlang, k: 3, mean: 0.02}
      b: {dist: deterministic, mean: 1/100}
      c: {dist: gamma, mean: 0.01, scv: 0.5}
      d: {dist: lognormal, mean: 0.01, scv: 2}
      e: {dist: exponential, mean: 5 ms}
    routing:
      start: {round_robin: [a, b]}
      a: {a/again: 25%, done: 3/4}
      a/again: {shortest_queue: [c, d]}
      b: e
      c: done
      d: done
      e: done
  poisson: {arrival_rate: 30/min, max_population: 9, size: 2, demands: {a: {dist: uniform, low: 0, high: 0.1}}}
  renewal:
    interarrival: {dist: hyperexponential, mean: 2, scv: 4}
    size: {values: [1, 3], probabilities: [0.5, 0.5]}
    demands:
      a: {dist: hyperexponential, means: [0.01, 0.1], probabilities: [0.9, 0.1]}
      b: {dist: coxian, means: [0.01, 0.02], onward: [0.5]}
      b/2: {dist: coxian, mean: 0.01, scv: 2}
      c: {dist: pareto, shape: 4, minimum: 0.01}
      c/2: {dist: pareto, shape: 4, mean: 0.01}
      d: {dist: weibull, shape: 2, scale: 0.01}
      d/2: {dist: normal, mean: 0.01, sd: 0.005, low: 0, high: 0.1}
      e: {dist: empirical, values: [0.01, 20 ms]}
      e/2: {dist: empirical, file: times.csv, column: latency, unit: ms, decimal: comma}
      e/3: {dist: empirical, file: times.csv, column: 2, unit: ms, header: true, summary: false}
  listed: {arrival_rate: 1/min, demands: [{d: 0.01}, {c: {dist: erlang, k: 2, mean: 0.01}}]}
regions:
  outer: {stations: [a, b, c, d, e], capacity: 8, admission: first-fit, waiting_room: 5}
  inner: {stations: a, classes: [poisson, renewal], limits: {poisson: 2}, drop: [poisson]}
