#set family.let.n=2
#set family.classes.a.let.w=max(1, $n) / 2
format: 1
name: Every key
description: A sample for the fuzzer.
models: 2
seed: 3
worst: 1
reference: {method: ctmc, tolerance: 1e-6, max_iterations: 9, max_states: 99, max_cost: 1 s}
methods: [mva]
measures: [regions.waiting, stations.utilization]
defaults: {time: &t log_uniform(1..9) ms}
family:
  let: {n: 1, k: {one_of: [{d: ps, r: 1}, {d: fcfs, r: 2}]}}
  stations:
    s: {count: whole(2..3), discipline: $k.d}
  classes:
    a: {count: $n, let: {w: 1}, population: $index, think: -(1 - 2) * $w, demands: {s: *t}}
    b: {arrival_rate: uniform(0..$k.r)/min, demands: {s1: {dist: erlang, k: whole(1..3), mean: *t}}}
  regions:
    r: {count: 2, stations: {split: s, each: 1}, limits: {a: "min($users, 2)"}, capacity: 3, drop: b}
