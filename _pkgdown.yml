template:
  bootstrap: 5

home:
  title: Decide whom to vaccinate on a contact network

news:
  cran_dates: false

reference:
  - title: Start here
    desc: The rules that every function follows, and the whole job in one call.
    contents:
      - firebreak-package
      - vaccination_report
      - format.firebreak_report
  - title: Read or draw contacts
    contents:
      - contact_network
      - contact_log
      - split_contacts
      - subset.firebreak_log
      - sample_contacts
      - multilayer
  - title: Describe a disease
    contents:
      - model_sir
      - model_discrete_sir
      - epidemic_model
      - delay_gamma
      - infection_rate
      - reproduction_number
  - title: Describe a response
    desc: Doses, and measures that keep people apart.
    contents:
      - vaccine
      - vaccinate
      - measure_isolation
  - title: Choose whom to vaccinate
    desc: A plan lists the people whom a strategy picks.
    contents:
      - vaccination_plan
      - target_optimized
      - target_none
      - target_degree
      - target_closeness
      - target_shell
      - target_near_infected
      - target_ring
      - target_score
      - benning_strategies
  - title: Simulate and compare
    desc: A row for each outbreak.
    contents:
      - simulate_epidemic
      - compare_strategies
      - summary.firebreak_comparison
      - contrast_strategies
      - rank_strategies
  - title: Estimate
    desc: Means and chances, to a precision that you choose.
    contents:
      - expected_outbreak
      - outbreak_risk
      - doses_needed
  - title: Fit an outbreak that is under way
    contents:
      - fit_outbreak
      - summary.firebreak_fit
      - transmission_tree
  - title: Plot results
    contents:
      - starts_with("autoplot.")
  - title: Score people by centrality
    contents:
      - k_degree
      - general_degree
      - shell_centrality
      - conductance_centrality
      - layered_closeness
      - layered_betweenness
      - percolation_centrality
      - modulus_betweenness
  - title: Measure walks and loops
    contents:
      - modulus
      - family_between
      - family_custom
      - loop_clustering
      - shortest_cycle
  - title: Find thresholds, and design two layers
    contents:
      - mean_field
      - epidemic_threshold
      - optimal_alertness
      - interlayer_weights
  - title: Make graphs
    contents:
      - sample_connected
      - sample_small_world
      - sample_geometric
      - sample_modular
      - sample_lfr
      - aids_network

articles:
  - title: Guides
    navbar: ~
    contents:
      - firebreak
      - contacts
      - rosters
      - logs
      - models
      - campaigns
      - measures
      - outbreak
      - comparisons
      - clusters
      - layers
      - centralities
      - loops
  - title: Evidence
    navbar: Evidence
    contents: [claims, performance]
