targets = {'model': harness_dep, 'polygon': harness_dep}
if have_program
  targets += {'table': [harness_dep, readers_dep]}
endif

foreach name, needed : targets
  corpus = [meson.current_source_dir() / 'corpus' / name]
  if name == 'model'
    corpus += meson.project_source_root() / 'tests' / 'trust' / 'released' / '1'
  endif
  replay = executable('replay_' + name, name + '.c', 'replay.c', dependencies: needed)
  test('fuzz' / name, replay, args: corpus, env: test_environment, suite: 'fuzz', timeout: 600)

  # For run.sh
  if '-fsanitize=fuzzer-no-link' in get_option('c_args')
    executable('fuzz_' + name, name + '.c', dependencies: needed, link_args: '-fsanitize=fuzzer')
  endif
endforeach
