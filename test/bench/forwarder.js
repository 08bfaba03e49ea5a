import { WebSocketServer } from 'ws';

// The baseline: it passes each frame to the connection that the frame's first 64 bytes name, and does nothing else.
const sockets = new Map();
const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () =>
  console.log(`http://127.0.0.1:${server.address().port}/`),
);
server.on('connection', (socket, { url }) => {
  sockets.set(url.slice(1), socket);
  socket.on('message', (data) => sockets.get(data.toString('latin1', 0, 64)).send(data));
});
