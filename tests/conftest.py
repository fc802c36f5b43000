from hypothesis import HealthCheck, settings
from threadpoolctl import threadpool_limits

from pwcc.core.pipeline import prepare

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_sessionstart():
    """Compile once, before the workers and servers start, instead of in each of them."""
    prepare()
    threadpool_limits(1, "blas")  # The other cores are for the other workers.
