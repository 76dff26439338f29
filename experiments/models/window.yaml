# Two connections share a link. Each may have only so many packets unacknowledged; others wait at the sender.
name: Window flow control
stations:
  west: {}
  east: {}
  trunk: {}
  acknowledgement: {discipline: delay}
classes:
  near:
    arrival_rate: 50
    demands: {west: 4 ms, trunk: 8 ms, acknowledgement: 10 ms}
  far:
    arrival_rate: 30
    demands: {east: 4 ms, trunk: 8 ms, acknowledgement: 80 ms}
regions:
  windows:
    stations: [west, east, trunk, acknowledgement]
    limits: {near: 4, far: 6}
