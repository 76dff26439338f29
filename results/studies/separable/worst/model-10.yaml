name: "Many classes and no region, model 10"
stations:
  cpu: {discipline: ps, servers: 3}
  queue1: {discipline: ps}
  queue2: {discipline: ps}
  queue3: {discipline: ps}
classes:
  class1:
    population: 7
    think: 209.2
    demands:
      cpu: 1.13930931650925
      queue1: 1.05257513281574
      queue2: 2.90189387795654
      queue3: 1.8207874983382
  class2:
    population: 4
    think: 105.4
    demands:
      cpu: 0.832720907286406
      queue1: 0.401798689897928
      queue2: 1.49871192691417
      queue3: 0.888202545548066
  class3:
    population: 11
    think: 113.9
    demands:
      cpu: 1.9240862930071
      queue1: 0.362349312907292
      queue2: 0.727806291679163
      queue3: 1.83929451258569
  class4:
    population: 17
    think: 75.12
    demands:
      cpu: 0.237090553994194
      queue1: 0.345902727297947
      queue2: 1.01471949679931
      queue3: 0.686759961038134
  class5:
    population: 19
    think: 87.99
    demands:
      cpu: 1.09488663110691
      queue1: 1.83468549980265
      queue2: 0.565467722137055
      queue3: 1.27892303552183
  class6:
    population: 8
    think: 297.6
    demands:
      cpu: 3.85495118852257
      queue1: 3.09749896987242
      queue2: 4.27493219327773
      queue3: 2.25793754117263
  class7:
    population: 11
    think: 118.9
    demands:
      cpu: 1.59457387188137
      queue1: 0.40361654253805
      queue2: 1.91441329635865
      queue3: 0.77565124524403
  class8:
    population: 5
    think: 143.2
    demands:
      cpu: 2.44756743171962
      queue1: 1.52352551386693
      queue2: 1.39169347155507
      queue3: 1.73409227111431
  class9:
    population: 7
    think: 39.01
    demands:
      cpu: 0.993793471378891
      queue1: 0.896693127523477
      queue2: 0.362620175593827
      queue3: 0.438482881653629
  class10:
    population: 6
    think: 98.95
    demands:
      cpu: 1.20706418861008
      queue1: 1.19727455013342
      queue2: 1.0666499027209
      queue3: 1.08800086576952
  class11:
    population: 11
    think: 89.52
    demands:
      cpu: 0.64373745685171
      queue1: 0.148102077283487
      queue2: 1.13980706477702
      queue3: 0.905918650140759
  class12:
    population: 20
    think: 272.6
    demands:
      cpu: 2.19868178520677
      queue1: 2.29730995465225
      queue2: 2.72136091601262
      queue3: 3.32600293136948
  class13:
    population: 4
    think: 134
    demands:
      cpu: 0.683764110334035
      queue1: 1.36425425702609
      queue2: 1.63760565952077
      queue3: 1.32066385261795
