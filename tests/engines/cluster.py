"""A Spark Connect server with two workers, all on loopback. `make test-spark` names its Python."""

import os
import signal
import socket
import subprocess
import time
from contextlib import contextmanager, suppress

import pytest

HOST = "127.0.0.1"
PATIENCE_SECONDS = 300


@contextmanager
def spark_cluster(folder):
    """Gives its URL."""
    home = os.environ.get("SPARK_TEST_HOME")
    if not home:
        pytest.skip("needs a Spark server: run make test-spark")
    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    settings = {
        "spark.connect.grpc.binding.address": HOST,
        "spark.connect.grpc.binding.port": port,
        "spark.driver.host": HOST,
        "spark.driver.bindAddress": HOST,
        "spark.ui.enabled": "false",
        "spark.master.rest.enabled": "false",
        "spark.sql.shuffle.partitions": 2,
        # These tables are small, so compiling would take longer than running.
        "spark.sql.codegen.wholeStage": "false",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.executor.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.locality.wait": 0,
        "spark.sql.warehouse.dir": folder / "warehouse",
    }
    command = [f"{home}/bin/spark-submit", "--master", "local-cluster[2,1,1024]"]
    command += [word for key, value in settings.items() for word in ("--conf", f"{key}={value}")]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    local = {"SPARK_HOME": home, "SPARK_LOCAL_IP": HOST, "SPARK_LOCAL_HOSTNAME": HOST}
    env = os.environ | local | {"SPARK_SCALA_VERSION": "2.13", "SPARK_LOCAL_DIRS": str(folder)}
    log = folder / "spark.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            command, cwd=folder, env=env, stdout=output, stderr=output, start_new_session=True
        )
    try:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not _listens(port):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()[-3000:]
            time.sleep(0.5)
        yield f"sc://{HOST}:{port}"
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()


@contextmanager
def spark_tables(url, parquet):
    """Makes a table of each Parquet file in a folder, for as long as this block lasts."""
    from pyspark.sql.connect.session import SparkSession

    session = SparkSession(url)
    names = [file.stem for file in parquet.iterdir()]
    for name in names:
        session.sql(f"CREATE TABLE `{name}` USING parquet LOCATION '{parquet / name}.parquet'")
    try:
        yield session
    finally:
        for name in names:
            session.sql(f"DROP TABLE `{name}`")
        session.stop()


def _listens(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
