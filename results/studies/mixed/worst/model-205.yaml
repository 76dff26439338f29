name: "Every difficulty at once, model 205"
stations:
  front1: {}
  middle1: {discipline: ps, servers: 4}
  back1: {discipline: random}
classes:
  closed1:
    population: 8
    think: 72.47
    priority: 1
    size: 2
    demands:
      front1: 4.1310610285517
      middle1: {dist: gamma, mean: 5.58321249134073, scv: 0.978415770762293}
      back1: 5.53259760979061
  closed2:
    population: 24
    think: 47.9
    priority: 1
    demands:
      front1: 3.13491397014357
      middle1: {dist: gamma, mean: 8.17021324565357, scv: 1.00357919874671}
      back1: 0.556438916999337
  closed3:
    population: 28
    think: 675.6
    priority: 1
    size: {uniform: [1, 3]}
    demands:
      front1: 10.8840722254587
      middle1: 1.77199618209613
      back1: 9.01042579279203
regions:
  inner:
    stations: [front1]
    capacity: 4
    limits: {closed3: 3}
