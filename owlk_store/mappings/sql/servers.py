"""Databases that SQLAlchemy reaches by a URL. No message and no IRI has the password."""

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, Final
from urllib.parse import quote

from owlk_store.errors import InputError
from owlk_store.mappings.sql.catalogue import Catalogue
from owlk_store.monitor import Monitor

if TYPE_CHECKING:
    from sqlalchemy import URL, Connection

_EXTRA: Final = "'owlk-store[sql]'"
#: What pip calls each driver that SQLAlchemy knows.
_DRIVERS: Final = {
    "psycopg": _EXTRA,
    "psycopg2": "psycopg2-binary",
    "pg8000": "pg8000",
    "mysqldb": "mysqlclient",
    "pymysql": "PyMySQL",
    "mysqlconnector": "mysql-connector-python",
    "mariadbconnector": "mariadb",
    "cx_oracle": "cx_Oracle",
    "oracledb": "oracledb",
    "pyodbc": "pyodbc",
    "pymssql": "pymssql",
}
_FORM: Final = "postgresql://user:password@host:5432/name"
_BATCH: Final = 500
_PATIENCE: Final = 30
_MYSQL: Final = (
    "SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ",
    "START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY",
)
#: What starts a transaction that cannot write and sees one state. Any other is only ever rolled back.
_SNAPSHOTS: Final = {
    "postgresql": ("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",),
    "mysql": _MYSQL,
    "mariadb": _MYSQL,
    "oracle": ("SET TRANSACTION READ ONLY",),
}


def _parsed(text: str) -> "URL":
    try:
        from sqlalchemy import make_url
        from sqlalchemy.exc import ArgumentError
    except ImportError:
        raise InputError(
            f"a database URL needs SQLAlchemy and a driver. Install them with: pip install {_EXTRA}"
        ) from None
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        raise InputError(f"the database URL is malformed. Its form is {_FORM}") from None
    # The rest of such a password would be taken for the host, and so be shown.
    if url.password is not None and text.partition("://")[2].partition(":")[2].count("@") > 1:
        raise InputError("the database URL has more than one @. In a password, write it as %40.")
    if url.drivername in ("postgres", "postgresql"):
        older = not find_spec("psycopg") and find_spec("psycopg2")
        url = url.set(drivername="postgresql+psycopg2" if older else "postgresql+psycopg")
    return url


class Server:
    def __init__(self, text: str) -> None:
        self._url = url = _parsed(text)
        host = f"[{url.host}]" if ":" in (url.host or "") else quote(url.host or "", safe="")
        port = f":{url.port}" if url.port else ""
        self.name = f"{url.get_backend_name()}://{host}{port}/{quote(url.database or '')}"
        given = [
            value
            for key, values in url.normalized_query.items()
            if re.search("(?i)pass|pwd|secret|token|connect$|dsn|conninfo", key)
            for value in values
        ]
        self._secrets = sorted(filter(None, [url.password, *given]), key=len, reverse=True)

    def _error(self, what: str, cause: BaseException) -> InputError:
        text = str(getattr(cause, "orig", None) or cause)
        for secret in self._secrets:
            text = text.replace(secret, "***")
        return InputError(f"{self.name}: {what}: {' '.join(text.split())}")

    @contextmanager
    def catalogue(self, schema_only: bool, monitor: Monitor) -> Iterator[Catalogue]:
        from sqlalchemy.exc import SQLAlchemyError

        with ExitStack() as stack:
            connection = self._connect(stack, monitor)
            driver_error = connection.dialect.loaded_dbapi.Error

            def rows(query: str) -> Iterator[Sequence[Any]]:
                options = {"stream_results": True, "max_row_buffer": _BATCH}
                result = connection.exec_driver_sql(query, execution_options=options)
                stack.callback(result.close)
                return iter(result)

            try:
                for statement in _SNAPSHOTS.get(connection.dialect.name, ()):
                    connection.exec_driver_sql(statement)
                catalogue = Catalogue(self._base(), rows)
                if connection.dialect.name == "postgresql":
                    from owlk_store.mappings.sql.postgresql import read_catalogue

                    read_catalogue(connection, catalogue, schema_only, monitor)
                else:
                    from owlk_store.mappings.sql.reflection import reflect

                    reflect(connection, catalogue)
                yield catalogue
            except (SQLAlchemyError, driver_error) as error:
                monitor.check()
                raise self._error("the database cannot be read", error) from None

    def _base(self) -> str:
        scheme, _, rest = self.name.partition(":")
        return f"{scheme.replace('_', '-')}:{rest}"

    def _connect(self, stack: ExitStack, monitor: Monitor) -> "Connection":
        from sqlalchemy import NullPool, create_engine
        from sqlalchemy.exc import NoSuchModuleError

        url, options = self._url, {}
        if url.drivername.startswith("postgresql+psycopg"):
            options["client_encoding"] = "utf8"
            if "connect_timeout" not in url.query:
                options["connect_timeout"] = str(
                    int(min(_PATIENCE, max(2, monitor.remaining() or _PATIENCE)))
                )
        try:
            engine = create_engine(url, poolclass=NullPool, connect_args=options)
            stack.callback(engine.dispose)
            if engine.dialect.is_async:
                raise ValueError(f"the driver {engine.driver} is asynchronous. Name another.")
            return stack.enter_context(engine.connect()).execution_options(no_parameters=True)
        except NoSuchModuleError:
            raise InputError(
                f"{self.name}: SQLAlchemy knows no database or driver {url.drivername!r}. "
                f"Install the package that adds it, or correct the URL. Its form is {_FORM}"
            ) from None
        except ImportError as error:
            package = _DRIVERS.get(url.get_driver_name())
            advice = f"pip install {package}" if package else "pip, or name another in the URL"
            raise InputError(
                f"{self.name}: the driver is missing ({error}). Install it with: {advice}"
            ) from None
        except Exception as error:  # drivers refuse the options of a URL with errors of every kind
            monitor.check()
            raise self._error("cannot connect", error) from None
