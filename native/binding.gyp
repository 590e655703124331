{
  'variables': {
    # A warning fails the build only where PINCER_WERROR is set, so a newer compiler cannot break an install.
    'flags': ['-O2', '-Wall', '-Wextra', '-frounding-math', '-ffp-contract=off', '-fno-fast-math',
              '-fvisibility=hidden', '<!(node -p "process.env.PINCER_WERROR ? \'-Werror\' : \'-Wno-error\'")'],
  },
  'targets': [
    {
      'target_name': 'pincer',
      'sources': [
        'binding/addon.cpp',
        'kernel/equations.cpp',
        'kernel/guess.cpp',
        'kernel/paper.cpp',
        'kernel/plan.cpp',
        'kernel/run.cpp',
        'kernel/screen.cpp',
        'kernel/selftest.cpp',
        'kernel/series.cpp',
        'kernel/svi.cpp',
        'kernel/team.cpp',
        'kernel/tuned.cpp',
      ],
      'include_dirs': ['<!(node -p "require(\'node-addon-api\').include_dir")'],
      # A slice may end after its worker thread was terminated, which must not abort the process.
      'defines': ['NAPI_VERSION=8', 'NAPI_CPP_EXCEPTIONS', 'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS'],
      'cflags!': ['-fno-exceptions', '-fno-omit-frame-pointer'],
      'cflags_cc!': ['-fno-exceptions', '-fno-rtti'],
      'cflags_cc': ['<@(flags)'],
      'xcode_settings': {
        'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
        # Without it, a handler does not match the exceptions of the standard library, such as std::bad_alloc.
        'GCC_ENABLE_CPP_RTTI': 'YES',
        'MACOSX_DEPLOYMENT_TARGET': '11.0',
        'OTHER_CPLUSPLUSFLAGS': ['<@(flags)'],
      },
    },
  ],
}
