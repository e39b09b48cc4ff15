"""The join code, the console's certificate, and the exchange by which each end proves that it has the code.

SPAKE2 lets a short code be tested only by asking the other end, once for each guess. The certificate's fingerprint is
part of it, so someone who relays the exchange under a certificate of his own fails it.
"""

import hashlib
import hmac
import secrets
import ssl
from datetime import UTC, datetime, timedelta

from pydantic import BaseModel, field_validator
from spake2 import SPAKE2_A, SPAKE2_B  # type: ignore[import-untyped]

from signalbox.classroom.limits import PROTOCOL
from signalbox.classroom.messages import ProtocolViolation, RefusalReason
from signalbox.i18n import text

# Crockford's base 32, which has no two signs that look alike on a projector.
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
CODE_LENGTH = 6
BAD_CODE = text("The code is six letters and digits, as on the projector.")
_MISTYPED = str.maketrans("OIL", "011", " -")


def new_code() -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(CODE_LENGTH))


def read_code(typed: str) -> str | None:
    code = typed.strip().upper().translate(_MISTYPED)
    return code if len(code) == CODE_LENGTH and set(code) <= set(ALPHABET) else None


def shown_code(code: str) -> str:
    return f"{code[:3]}-{code[3:]}"


def fingerprint_of(certificate_der: bytes) -> str:
    return hashlib.sha256(certificate_der).hexdigest()


class Identity(BaseModel):
    """A class's own key and self-signed certificate, as PEM."""

    key: str
    certificate: str

    @field_validator("certificate")
    @classmethod
    def _has_a_fingerprint(cls, certificate: str) -> str:
        ssl.PEM_cert_to_DER_cert(certificate)
        return certificate

    @property
    def fingerprint(self) -> str:
        return fingerprint_of(ssl.PEM_cert_to_DER_cert(self.certificate))


def new_identity() -> Identity:
    from cryptography import x509
    from cryptography.hazmat.primitives import hashes, serialization
    from cryptography.hazmat.primitives.asymmetric import rsa

    # RSA in the traditional format is the one kind of key that Qt's TLS backends for Windows and macOS also take.
    key = rsa.generate_private_key(public_exponent=65537, key_size=2048)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Signalbox classroom")])
    now, year = datetime.now(UTC), timedelta(days=365)
    builder = x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), now - year, now + year)
    pem = serialization.Encoding.PEM
    return Identity(
        key=key.private_bytes(
            pem, serialization.PrivateFormat.TraditionalOpenSSL, serialization.NoEncryption()
        ).decode(),
        certificate=builder.sign(key, hashes.SHA256()).public_bytes(pem).decode(),
    )


class Pairing:
    """One end of one exchange."""

    def __init__(self, code: str, fingerprint: str, at_desk: bool) -> None:
        self._own, self._other = (b"desk", b"console") if at_desk else (b"console", b"desk")
        self._spake = (SPAKE2_A if at_desk else SPAKE2_B)(
            code.encode(), idA=f"signalbox {PROTOCOL} desk".encode(), idB=f"console {fingerprint}".encode()
        )
        self.opening: str = self._spake.start().hex()
        self._key: bytes | None = None

    def hear(self, opening: str) -> None:
        try:
            self._key = self._spake.finish(bytes.fromhex(opening))
        except Exception as error:  # The library has no one class for a point that is not on its curve.
            raise ProtocolViolation(RefusalReason.MALFORMED) from error

    @property
    def proof(self) -> str:
        return self._proof_of(self._own)

    def believes(self, proof: str) -> bool:
        return hmac.compare_digest(proof, self._proof_of(self._other))

    def _proof_of(self, party: bytes) -> str:
        assert self._key is not None
        return hmac.new(self._key, party, "sha256").hexdigest()
