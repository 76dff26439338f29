# A request holds a thread from start to finish, and a connection as well while it is at the database.
name: Web tier with thread and connection pools
stations:
  app: {discipline: ps, servers: 4}
  payments: {discipline: delay}            # an outside service: slow, but never busy
  database: {discipline: ps, servers: 2}
classes:
  browse:
    arrival_rate: 90
    service: {app: 6 ms, database: 5 ms}
    routing:                               # two queries on average
      start: app
      app: {database: 2/3, done: 1/3}
      database: app
  checkout:
    arrival_rate: 15
    demands: {app: 20 ms, database: 30 ms, payments: 400 ms}
regions:
  threads: {stations: [app, payments, database], capacity: 20}
  connections: {stations: [database], capacity: 4}
