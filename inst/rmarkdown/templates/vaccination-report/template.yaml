name: Vaccination report
description: Compares strategies on your contact network and lists whom to vaccinate.
create_dir: false
