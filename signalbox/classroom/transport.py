"""WebSockets over TLS, by Qt: the console's listener and a desk's line to it. Nothing here reads a message."""

import time
from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QObject, QTimer, QUrl, Signal
from PySide6.QtNetwork import (
    QAbstractSocket,
    QHostAddress,
    QNetworkInterface,
    QNetworkProxy,
    QSsl,
    QSslCertificate,
    QSslConfiguration,
    QSslKey,
    QSslServer,
    QSslSocket,
)
from PySide6.QtWebSockets import QWebSocket, QWebSocketServer

from signalbox.classroom import limits
from signalbox.classroom.addresses import LOOPBACK
from signalbox.classroom.connection import ConsoleEnd
from signalbox.classroom.desk import Desk
from signalbox.classroom.messages import RefusalReason
from signalbox.classroom.pairing import fingerprint_of
from signalbox.classroom.reception import Reception
from signalbox.i18n import Text, text

TICK_MS = 100
SLICE_S = 0.005
DIAL_MS = 10_000
LINGER_MS = 2000
SPARE_PORTS = 10
_Error = QAbstractSocket.SocketError
OWN_TLS_ERRORS = (_Error.SslInternalError, _Error.SslInvalidUserDataError)
TLS_ERRORS = (_Error.SslHandshakeFailedError, *OWN_TLS_ERRORS)


class NetworkError(Exception):
    def __init__(self, cause: Text) -> None:
        super().__init__(cause.template)
        self.cause = cause


def require_tls() -> None:
    if not QSslSocket.supportsSsl():
        raise NetworkError(
            text("A class needs TLS, and Qt has found none on this computer. On Linux, install OpenSSL 3 (libssl3).")
        )


def local_addresses() -> list[tuple[str, str]]:
    """This computer's own, each with the name of its interface: cable and Wi-Fi first. Nothing is sent."""
    flag, kind = QNetworkInterface.InterfaceFlag, QNetworkInterface.InterfaceType
    found = [
        (interface.type() not in (kind.Ethernet, kind.Wifi), address.isLinkLocal(), address.toString(), interface)
        for interface in QNetworkInterface.allInterfaces()
        if flag.IsUp in interface.flags() and flag.IsRunning in interface.flags()
        for address in (entry.ip() for entry in interface.addressEntries())
        if address.protocol() == QAbstractSocket.NetworkLayerProtocol.IPv4Protocol and not address.isLoopback()
    ]
    return [(host, interface.humanReadableName()) for *_, host, interface in sorted(found, key=lambda f: f[:2])]


def _tls() -> QSslConfiguration:
    """No authority vouches for a class's certificate. The join code does, and then the desk's memory of it."""
    configuration = QSslConfiguration()
    configuration.setProtocol(QSsl.SslProtocol.TlsV1_2OrLater)
    configuration.setPeerVerifyMode(QSslSocket.PeerVerifyMode.VerifyNone)
    configuration.setCaCertificates([])
    return configuration


def _tls_failure(socket: QWebSocket, error: QAbstractSocket.SocketError) -> Text | None:
    """Of a call that has not been answered. None if nothing is known to be wrong with TLS."""
    if error in TLS_ERRORS:
        return text("The secure connection (TLS) failed. Tell the instructor. Cause: {why}", why=socket.errorString())
    # A console that cannot use its key has no means to say so: it takes the call, and hangs up.
    if error is _Error.RemoteHostClosedError and socket.sslConfiguration().peerCertificate().isNull():
        return text(
            "The console broke off the secure connection (TLS), as it does when its key will not load. "
            "Tell the instructor."
        )
    return None


class Socket(QObject):
    """A WebSocket as a Wire."""

    def __init__(self, socket: QWebSocket, most_bytes: int, owner: "Listener | DeskConnection") -> None:
        # It outlives its owner while it says goodbye, so it is not its owner's child.
        super().__init__(QCoreApplication.instance())
        self.socket, self._owner = socket, owner
        self._closing = self._gone = False
        socket.setParent(self)
        socket.setMaxAllowedIncomingFrameSize(most_bytes)
        socket.setMaxAllowedIncomingMessageSize(most_bytes)
        socket.textMessageReceived.connect(self._hear)
        socket.binaryMessageReceived.connect(self.close)
        socket.disconnected.connect(self._end_soon)
        socket.errorOccurred.connect(self._end_soon)

    def send(self, content: str) -> None:
        if not self._closing:
            self.socket.sendTextMessage(content)
            self.socket.flush()

    def close(self) -> None:
        if not self._closing:
            self._closing = True
            self.socket.close()
            QTimer.singleShot(LINGER_MS, self, self._end)

    def _hear(self, content: str) -> None:
        if not self._closing:
            self._owner.hear(self, content)

    def _end_soon(self) -> None:
        QTimer.singleShot(0, self, self._end)

    def _end(self) -> None:
        if not self._gone:
            self._closing = self._gone = True
            self.socket.abort()
            self.socket.blockSignals(True)
            self._owner.lose(self)
            self.deleteLater()


class Listener(QObject):
    """It also gives the class its share of the event loop, with or without a network."""

    def __init__(self, reception: Reception, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.port = 0
        self.servers: dict[str, QWebSocketServer] = {}
        """By the address that each listens on."""
        self._reception = reception
        self._key_notice: Text | None = None
        self._callers: dict[Socket, tuple[str, ConsoleEnd]] = {}
        self._ticker = QTimer(self, interval=TICK_MS)
        self._ticker.timeout.connect(self._tick)
        self._ticker.start()
        self._player = QTimer(self, interval=0, singleShot=True)
        self._player.timeout.connect(self._play)

    @property
    def open_at(self) -> str | None:
        return next((host for host in self.servers if host != LOOPBACK), None)

    def listen(self, port: int | None = None) -> None:
        """On loopback alone. With no port, the usual one or the next that is free. Raises NetworkError."""
        require_tls()
        *spare, last = range(limits.USUAL_PORT, limits.USUAL_PORT + SPARE_PORTS) if port is None else [port]
        for candidate in spare:
            try:
                return self._serve(LOOPBACK, candidate)
            except NetworkError:
                continue
        return self._serve(LOOPBACK, last)

    def open_to(self, host: str) -> None:
        """On one of `local_addresses` as well, and on no other network of this computer's. Raises NetworkError."""
        if host != self.open_at:
            self.close_to_network()
            self._serve(host, self.port)

    def close_to_network(self) -> None:
        if host := self.open_at:
            self._stop_serving(host)

    def stop(self) -> None:
        self._ticker.stop()
        self._player.stop()
        for host in list(self.servers):
            self._stop_serving(host)

    def _serve(self, host: str, port: int) -> None:
        identity, configuration = self._reception.book.roll.identity, _tls()
        configuration.setLocalCertificate(QSslCertificate(identity.certificate.encode()))
        configuration.setPrivateKey(QSslKey(identity.key.encode(), QSsl.KeyAlgorithm.Rsa))
        # It listens all the same, so that the desks can tell this from a wrong address, and their work can be marked.
        if configuration.privateKey().isNull():
            self._blame_the_key(text("the key is damaged"))
        elif configuration.localCertificate().isNull():
            self._blame_the_key(text("its certificate is damaged"))
        server = QWebSocketServer("Signalbox", QWebSocketServer.SslMode.SecureMode, self)
        server.setSslConfiguration(configuration)
        server.setProxy(QNetworkProxy(QNetworkProxy.ProxyType.NoProxy))
        server.setMaxPendingConnections(limits.MOST_STRANGERS)
        server.setHandshakeTimeout(limits.GREETING_S * 1000)
        if not server.listen(QHostAddress(host), port):
            server.deleteLater()
            why = server.errorString()
            raise NetworkError(
                text("The console cannot listen on {host}:{port}: {why}.", host=host, port=port, why=why)
            )
        server.newConnection.connect(self._accept)
        # QWebSocketServer does not pass on the errors of a handshake.
        for secure in server.findChildren(QSslServer):
            secure.errorOccurred.connect(self._handshake_failed)
        self.servers[host], self.port = server, server.serverPort()

    def _handshake_failed(self, socket: QSslSocket, error: QAbstractSocket.SocketError) -> None:
        """A caller that merely hangs up is not worth a notice."""
        address, why = socket.peerAddress().toString(), socket.errorString()
        if error in OWN_TLS_ERRORS:
            self._blame_the_key(why)
        elif error in TLS_ERRORS:
            self._tell(
                text("The secure connection (TLS) with {address} failed. Cause: {why}", address=address, why=why)
            )

    def _blame_the_key(self, why: object) -> None:
        """The first cause is kept, since those that follow from it are vaguer."""
        self._key_notice = self._key_notice or text(
            "No desk can join: the class's TLS key will not load. Close the class, and open a new one. Cause: {why}",
            why=why,
        )
        self._tell(self._key_notice)

    def _tell(self, notice: Text) -> None:
        """Once, although desks call again every second."""
        if notice not in self._reception.notices:
            self._reception.notices.append(notice)

    def _stop_serving(self, host: str) -> None:
        server = self.servers.pop(host)
        server.close()
        server.deleteLater()
        for reached, end in list(self._callers.values()):
            if reached == host:
                self._reception.turn_away(end, RefusalReason.UNREACHABLE)

    def _accept(self) -> None:
        for host, server in self.servers.items():
            while server.hasPendingConnections():
                socket = Socket(server.nextPendingConnection(), limits.MOST_DESK_BYTES, self)
                self._callers[socket] = host, self._reception.connect(socket, socket.socket.peerAddress().toString())

    def hear(self, socket: Socket, content: str) -> None:
        self._reception.receive(self._callers[socket][1], content)
        self._player.start()

    def lose(self, socket: Socket) -> None:
        self._reception.lost(self._callers.pop(socket)[1])

    def _tick(self) -> None:
        self._reception.tick()
        self._reception.book.save_one()
        self._player.start()

    def _play(self) -> None:
        if self._reception.book.catch_up(SLICE_S):
            self._player.start()


class DeskConnection(QObject):
    """It calls the console, and calls again for as long as the desk wants it to."""

    changed = Signal()
    """Something may be different at the desk."""

    def __init__(self, desk: Desk, parent: QObject | None = None) -> None:
        """Raises NetworkError."""
        require_tls()
        super().__init__(parent)
        self._desk = desk
        self._socket: Socket | None = None
        self._answered = False
        self._tls_failure: Text | None = None
        self._patience = QTimer(self, interval=DIAL_MS, singleShot=True)
        self._patience.timeout.connect(self._hang_up)
        self._ticker = QTimer(self, interval=TICK_MS)
        self._ticker.timeout.connect(self._tick)
        self._ticker.start()

    def stop(self) -> None:
        self._ticker.stop()
        self._patience.stop()
        self._hang_up()
        self._socket = None

    def _tick(self) -> None:
        self._desk.tick()
        if self._socket is None and self._desk.wants_to_dial:
            self._dial()
        self.changed.emit()

    def _dial(self) -> None:
        url = QUrl("wss:///signalbox")
        url.setHost(self._desk.ticket.host)
        url.setPort(self._desk.ticket.port)
        self._socket = socket = Socket(QWebSocket(), limits.MOST_CONSOLE_BYTES, self)
        # A school's web proxy has no business with a class.
        socket.socket.setProxy(QNetworkProxy(QNetworkProxy.ProxyType.NoProxy))
        socket.socket.setSslConfiguration(_tls())
        socket.socket.connected.connect(self._greet)
        socket.socket.errorOccurred.connect(self._note_failure)
        self._answered, self._tls_failure = False, None
        self._patience.start()
        socket.socket.open(url)

    def _note_failure(self, error: QAbstractSocket.SocketError) -> None:
        if self._socket and not self._answered:
            self._tls_failure = self._tls_failure or _tls_failure(self._socket.socket, error)

    def _greet(self) -> None:
        certificate = self._socket and self._socket.socket.sslConfiguration().peerCertificate()
        if self._socket and certificate and not certificate.isNull():
            self._patience.stop()
            self._answered = True
            self._desk.connected(self._socket, fingerprint_of(bytes(certificate.toDer().data())))

    def hear(self, _: Socket, content: str) -> None:
        self._desk.receive(content)
        self.changed.emit()

    def _hang_up(self) -> None:
        if self._socket:
            self._socket.close()

    def lose(self, socket: Socket) -> None:
        if socket is not self._socket:
            return
        self._socket = None
        self._patience.stop()
        # A desk that hung up has its own reason already.
        if not self._answered or self._desk.on_the_line:
            self._desk.lost(tls_failure=self._tls_failure)
        self.changed.emit()


def run_without_window(desk: Desk, elapse: Callable[[int], bool]) -> None:
    """`elapse` is given the milliseconds that have gone by, until it returns False. Raises NetworkError."""
    application = QCoreApplication.instance() or QCoreApplication(["signalbox"])
    line, timer, then_ms = DeskConnection(desk), QTimer(interval=TICK_MS), time.monotonic_ns() // 10**6

    def tick() -> None:
        nonlocal then_ms
        before_ms, then_ms = then_ms, time.monotonic_ns() // 10**6
        if not elapse(then_ms - before_ms):
            application.quit()

    timer.timeout.connect(tick)
    timer.start()
    application.exec()
    desk.leave()
    line.stop()
