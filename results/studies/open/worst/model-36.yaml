name: "Open and mixed classes, model 36"
stations:
  queue1: {discipline: ps}
  queue2: {discipline: ps}
classes:
  open1:
    arrival_rate: 0.2243
    demands:
      queue1: 0.637328260250118
      queue2: 3.00847147195899
  open2:
    arrival_rate: 0.5196
    demands:
      queue1: 0.901620946512156
      queue2: 0.198858857292167
regions:
  memory:
    stations: [queue1, queue2]
    capacity: 4
