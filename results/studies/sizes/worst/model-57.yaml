name: "Jobs of several sizes, model 57"
stations:
  queue1: {discipline: ps}
  queue2: {discipline: ps}
  queue3: {discipline: ps}
  queue4: {discipline: ps}
classes:
  class1:
    population: 25
    think: 141.3
    size: {uniform: [1, 8]}
    demands:
      queue1: 0.519907033080004
      queue2: 0.351629307261658
      queue3: 2.64006703333509
      queue4: 0.480428077735883
  class2:
    population: 7
    think: 142.5
    size: 4
    demands:
      queue1: 1.69407771797952
      queue2: 0.482926647579469
      queue3: 2.56936180052935
      queue4: 0.66680673580306
  class3:
    population: 23
    think: 148.8
    size: {uniform: [1, 2]}
    demands:
      queue1: 2.65443608116758
      queue2: 4.46451825806861
      queue3: 2.26421402431559
      queue4: 2.75852794017813
regions:
  memory:
    stations: [queue1, queue2, queue3, queue4]
    capacity: 10
