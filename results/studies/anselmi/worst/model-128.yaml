name: "Anselmi's family, model 128"
stations:
  queue1: {discipline: ps}
  queue2: {discipline: ps}
  queue3: {discipline: ps}
  queue4: {discipline: ps}
  queue5: {discipline: ps}
  queue6: {discipline: ps}
  queue7: {discipline: ps}
  queue8: {discipline: ps}
  queue9: {discipline: ps}
  queue10: {discipline: ps}
classes:
  class1:
    population: 11
    think: 5.17220227715852
    demands:
      queue1: 0.397498929826952
      queue2: 1.1363617907291
      queue3: 0.195478143333162
      queue4: 0.148312633251132
      queue5: 3.03085513204334
      queue6: 0.185414588021052
      queue7: 0.185043850921502
      queue8: 0.414742250591943
      queue9: 3.77063849235835
      queue10: 0.136574715880508
  class2:
    population: 78
    think: 2.34761274050291
    demands:
      queue1: 0.131613665091899
      queue2: 0.829537639370229
      queue3: 1.66829325673223
      queue4: 0.420970102612785
      queue5: 2.37216519255045
      queue6: 1.98241243686186
      queue7: 61.3056840700148
      queue8: 1.57112902226805
      queue9: 0.0371898711474174
      queue10: 0.232825159412324
regions:
  region1:
    stations: [queue1, queue2]
    capacity: 6
  region2:
    stations: [queue3, queue4, queue5]
    capacity: 19
  region3:
    stations: [queue6, queue7]
    capacity: 16
  region4:
    stations: [queue8]
    capacity: 9
