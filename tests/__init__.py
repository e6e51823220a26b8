from tests import kernel_build

kernel_build.use()
