lag_support = declare_dependency(
  link_with: static_library('qtl-lag-scenario', 'scenario.c', dependencies: [support, io]),
  dependencies: [support, io])

foreach name : ['validate-estimators', 'validate-intervals']
  executable(name, name + '.c', dependencies: lag_support)
endforeach
