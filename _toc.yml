format: jb-book
root: book/index
parts:
  - caption: A tool
    chapters:
      - file: book/planner
  - caption: Start
    numbered: true
    chapters:
      - file: book/budget
  - caption: The paper
    numbered: true
    chapters:
      - file: book/function
        title: The knapsack function (§1)
      - file: book/dp
        title: Dynamic programming, DP (§2.1)
      - file: book/nu
        title: Nemhauser–Ullmann, NU (§2.2)
      - file: book/from-zero
        title: What starting from zero costs (§2.3)
      - file: book/hs
        title: Horowitz–Sahni, HS (§3)
      - file: book/inverse
        title: The inverse knapsack (§3)
      - file: book/ds
        title: Downward search, DS (§3)
      - file: book/mix
        title: Mix (§4)
      - file: book/experiments
        title: Experiments (§5)
  - caption: Beyond the paper
    numbered: true
    chapters:
      - file: book/sweep
      - file: book/two-lists
      - file: book/hard-cases
      - file: book/wide
      - file: book/approximation
      - file: book/online
      - file: book/rules
      - file: book/prices
      - file: book/two-profits
      - file: book/runners-up
  - caption: User guide
    numbered: true
    chapters:
      - file: book/guide/answers
      - file: book/guide/decisions
      - file: book/guide/report
      - file: book/guide/cases
      - file: book/guide/numbers
      - file: book/guide/files
      - file: book/guide/command-line
      - file: book/guide/exports
      - file: book/guide/running
      - file: book/guide/instances
      - file: book/guide/api
      - file: book/teachers
  - caption: Appendix
    chapters:
      - file: book/benchmarks
      - file: book/source/index
        sections:
          - file: book/source/plain/index
            title: plain/
            sections:
              - file: book/source/plain/input
                title: _input.py
          - file: book/source/solution
            title: _solution.py
          - file: book/source/messages
            title: _messages.py
          - file: book/source/errors
            title: _errors.py
          - file: book/source/numbers/index
            title: _numbers/
            sections:
              - file: book/source/numbers/exact
                title: exact.py
              - file: book/source/numbers/digits
                title: digits.py
              - file: book/source/numbers/columns
                title: columns.py
              - file: book/source/numbers/noise
                title: noise.py
          - file: book/source/items
            title: _items.py
          - file: book/source/rule
            title: _rule.py
          - file: book/source/labels
            title: _labels.py
          - file: book/source/search/index
            title: _search/
            sections:
              - file: book/source/search/search
                title: search.py
              - file: book/source/search/rows
                title: rows.py
              - file: book/source/search/model
                title: model.py
              - file: book/source/search/cliques
                title: cliques.py
              - file: book/source/search/clusters
                title: clusters.py
              - file: book/source/search/picks
                title: picks.py
              - file: book/source/search/domains
                title: domains.py
              - file: book/source/search/incumbent
                title: incumbent.py
              - file: book/source/search/subproblem
                title: subproblem.py
              - file: book/source/search/free_node
                title: free_node.py
              - file: book/source/search/department
                title: department.py
              - file: book/source/search/composed
                title: composed.py
              - file: book/source/search/cpsat
                title: cpsat.py
              - file: book/source/search/general
                title: general.py
              - file: book/source/search/windows
                title: windows.py
              - file: book/source/search/k_best
                title: k_best.py
              - file: book/source/search/probes
                title: probes.py
              - file: book/source/search/forced
                title: forced.py
              - file: book/source/search/blame
                title: blame.py
          - file: book/source/engine/index
            title: _engine/
            sections:
              - file: book/source/engine/plan
                title: plan.py
              - file: book/source/engine/solver
                title: solver.py
              - file: book/source/engine/turns
                title: turns.py
              - file: book/source/engine/problem
                title: problem.py
              - file: book/source/engine/sorting
                title: sorting.py
              - file: book/source/engine/ranking
                title: ranking.py
              - file: book/source/engine/bounds
                title: bounds.py
              - file: book/source/engine/sweep/index
                title: sweep/
                sections:
                  - file: book/source/engine/sweep/driver
                    title: driver.py
                  - file: book/source/engine/sweep/rounds
                    title: rounds.py
                  - file: book/source/engine/sweep/list_states
                    title: list_states.py
                  - file: book/source/engine/sweep/table_states
                    title: table_states.py
                  - file: book/source/engine/sweep/word_states
                    title: word_states.py
                  - file: book/source/engine/sweep/forms
                    title: forms.py
                  - file: book/source/engine/sweep/direct
                    title: direct.py
                  - file: book/source/engine/sweep/incumbent
                    title: incumbent.py
                  - file: book/source/engine/sweep/cardinality
                    title: cardinality.py
                  - file: book/source/engine/sweep/exact_fills
                    title: exact_fills.py
                  - file: book/source/engine/sweep/lagrangian
                    title: lagrangian.py
                  - file: book/source/engine/sweep/two_lists
                    title: two_lists.py
                  - file: book/source/engine/sweep/retrace
                    title: retrace.py
              - file: book/source/engine/wide/index
                title: wide/
                sections:
                  - file: book/source/engine/wide/blocks
                    title: blocks.py
                  - file: book/source/engine/wide/tiles
                    title: tiles.py
                  - file: book/source/engine/wide/workers
                    title: workers.py
              - file: book/source/engine/paper/index
                title: paper/
                sections:
                  - file: book/source/engine/paper/dp
                    title: dp.py
                  - file: book/source/engine/paper/nu
                    title: nu.py
                  - file: book/source/engine/paper/hs
                    title: hs.py
                  - file: book/source/engine/paper/ds
                    title: ds.py
                  - file: book/source/engine/paper/mix
                    title: mix.py
              - file: book/source/engine/updates
                title: updates.py
              - file: book/source/engine/priced/index
                title: priced/
                sections:
                  - file: book/source/engine/priced/sparse
                    title: sparse.py
                  - file: book/source/engine/priced/choices
                    title: choices.py
                  - file: book/source/engine/priced/basis
                    title: basis.py
                  - file: book/source/engine/priced/simplex
                    title: simplex.py
                  - file: book/source/engine/priced/prices
                    title: prices.py
                  - file: book/source/engine/priced/states
                    title: states.py
                  - file: book/source/engine/priced/merging
                    title: merging.py
                  - file: book/source/engine/priced/nesting
                    title: nesting.py
                  - file: book/source/engine/priced/passes
                    title: passes.py
                  - file: book/source/engine/priced/driver
                    title: driver.py
              - file: book/source/engine/tree/index
                title: tree/
                sections:
                  - file: book/source/engine/tree/corners
                    title: corners.py
                  - file: book/source/engine/tree/stack
                    title: stack.py
                  - file: book/source/engine/tree/penalties
                    title: penalties.py
                  - file: book/source/engine/tree/scouts
                    title: scouts.py
                  - file: book/source/engine/tree/nodes
                    title: nodes.py
                  - file: book/source/engine/tree/driver
                    title: driver.py
              - file: book/source/engine/runtime/index
                title: runtime/
                sections:
                  - file: book/source/engine/runtime/run
                    title: run.py
                  - file: book/source/engine/runtime/limits
                    title: limits.py
                  - file: book/source/engine/runtime/background
                    title: background.py
                  - file: book/source/engine/runtime/compiler
                    title: compiler.py
                  - file: book/source/engine/runtime/two_words
                    title: two_words.py
                  - file: book/source/engine/runtime/cache
                    title: cache.py
          - file: book/source/online
            title: _online.py
          - file: book/source/reduce
            title: _reduce.py
          - file: book/source/solve
            title: _solve.py
          - file: book/source/knapsack_function
            title: _knapsack_function.py
          - file: book/source/questions
            title: _questions.py
          - file: book/source/evaluate
            title: _evaluate.py
          - file: book/source/pareto
            title: _pareto.py
          - file: book/source/selections
            title: _selections.py
          - file: book/source/points
            title: _points.py
          - file: book/source/function
            title: _function.py
          - file: book/source/instances
            title: _instances.py
          - file: book/source/warm_up
            title: _warm_up.py
          - file: book/source/trace
            title: _trace.py
          - file: book/source/files/index
            title: _files/
            sections:
              - file: book/source/files/source
                title: source.py
              - file: book/source/files/read
                title: read.py
              - file: book/source/files/request
                title: request.py
              - file: book/source/files/cells
                title: cells.py
              - file: book/source/files/amounts
                title: amounts.py
              - file: book/source/files/headers
                title: headers.py
              - file: book/source/files/rows
                title: rows.py
              - file: book/source/files/sums
                title: sums.py
              - file: book/source/files/where
                title: where.py
              - file: book/source/files/doubts
                title: doubts.py
              - file: book/source/files/others
                title: others.py
              - file: book/source/files/table
                title: table.py
              - file: book/source/files/marks
                title: marks.py
              - file: book/source/files/names
                title: names.py
              - file: book/source/files/label_columns
                title: label_columns.py
              - file: book/source/files/rule_columns
                title: rule_columns.py
              - file: book/source/files/rule_options
                title: rule_options.py
              - file: book/source/files/delimited
                title: delimited.py
              - file: book/source/files/records
                title: records.py
              - file: book/source/files/pabulib
                title: pabulib.py
              - file: book/source/files/pabulib_rules
                title: pabulib_rules.py
              - file: book/source/files/frames
                title: frames.py
              - file: book/source/files/layouts
                title: layouts.py
              - file: book/source/files/benchmarks
                title: benchmarks.py
              - file: book/source/files/survey
                title: survey.py
              - file: book/source/files/workbook
                title: workbook.py
              - file: book/source/files/saved
                title: saved.py
              - file: book/source/files/write
                title: write.py
              - file: book/source/files/sheets
                title: sheets.py
              - file: book/source/files/load
                title: load.py
          - file: book/source/show/index
            title: _show/
            sections:
              - file: book/source/show/listings
                title: listings.py
              - file: book/source/show/plot
                title: plot.py
              - file: book/source/show/chart
                title: chart.py
              - file: book/source/show/palette
                title: palette.py
              - file: book/source/show/style
                title: style.py
              - file: book/source/show/frame
                title: frame.py
              - file: book/source/show/look
                title: look.py
              - file: book/source/show/panel
                title: panel.py
              - file: book/source/show/explorer
                title: explorer.py
              - file: book/source/show/explore
                title: explore.py
          - file: book/source/document
            title: _document.py
          - file: book/source/report/index
            title: _report/
            sections:
              - file: book/source/report/findings
                title: findings.py
              - file: book/source/report/stairs
                title: stairs.py
              - file: book/source/report/rules
                title: rules.py
              - file: book/source/report/standing
                title: standing.py
              - file: book/source/report/baseline
                title: baseline.py
              - file: book/source/report/columns
                title: columns.py
              - file: book/source/report/terms
                title: terms.py
              - file: book/source/report/summary
                title: summary.py
              - file: book/source/report/projects
                title: projects.py
              - file: book/source/report/wording
                title: wording.py
              - file: book/source/report/page
                title: page.py
              - file: book/source/report/style
                title: style.py
              - file: book/source/report/figure
                title: figure.py
              - file: book/source/report/mover
                title: mover.py
          - file: book/source/teaching/index
            title: _teaching/
            sections:
              - file: book/source/teaching/figures
                title: figures.py
              - file: book/source/teaching/results
                title: results.py
              - file: book/source/teaching/checks
                title: checks.py
              - file: book/source/teaching/steps/index
                title: steps/
                sections:
                  - file: book/source/teaching/steps/trace
                    title: trace.py
                  - file: book/source/teaching/steps/frames
                    title: frames.py
                  - file: book/source/teaching/steps/canvas
                    title: canvas.py
                  - file: book/source/teaching/steps/zoom
                    title: zoom.py
                  - file: book/source/teaching/steps/answers
                    title: answers.py
                  - file: book/source/teaching/steps/stairs
                    title: stairs.py
                  - file: book/source/teaching/steps/dp_table
                    title: dp_table.py
                  - file: book/source/teaching/steps/merges
                    title: merges.py
                  - file: book/source/teaching/steps/tree
                    title: tree.py
                  - file: book/source/teaching/steps/sweep
                    title: sweep.py
                  - file: book/source/teaching/steps/pairs
                    title: pairs.py
                  - file: book/source/teaching/steps/shortcut
                    title: shortcut.py
                  - file: book/source/teaching/steps/tiles
                    title: tiles.py
                  - file: book/source/teaching/steps/thinning
                    title: thinning.py
                  - file: book/source/teaching/steps/online
                    title: online.py
                  - file: book/source/teaching/steps/presets
                    title: presets.py
                  - file: book/source/teaching/steps/columns
                    title: columns.py
                  - file: book/source/teaching/steps/forms
                    title: forms.py
                  - file: book/source/teaching/steps/options
                    title: options.py
                  - file: book/source/teaching/steps/priced
                    title: priced.py
                  - file: book/source/teaching/steps/parts
                    title: parts.py
                  - file: book/source/teaching/steps/stories
                    title: stories.py
                  - file: book/source/teaching/steps/player
                    title: player.py
                  - file: book/source/teaching/steps/practice
                    title: practice.py
                  - file: book/source/teaching/steps/worked
                    title: worked.py
              - file: book/source/teaching/live
                title: live.py
              - file: book/source/teaching/stepper
                title: stepper.py
              - file: book/source/teaching/page/index
                title: page/
                sections:
                  - file: book/source/teaching/page/problems
                    title: problems.py
                  - file: book/source/teaching/page/promises
                    title: promises.py
                  - file: book/source/teaching/page/running
                    title: running.py
                  - file: book/source/teaching/page/cases
                    title: cases.py
                  - file: book/source/teaching/page/trial
                    title: trial.py
                  - file: book/source/teaching/page/blame
                    title: blame.py
                  - file: book/source/teaching/page/verdict
                    title: verdict.py
                  - file: book/source/teaching/page/examples
                    title: examples.py
                  - file: book/source/teaching/page/shelf
                    title: shelf.py
                  - file: book/source/teaching/page/worker
                    title: worker.py
              - file: book/source/teaching/planner
                title: planner.py
              - file: book/source/teaching/welcome
                title: welcome.py
              - file: book/source/teaching/chapter_map
                title: chapter_map.py
          - file: book/source/cli/index
            title: _cli/
            sections:
              - file: book/source/cli/arguments
                title: arguments.py
              - file: book/source/cli/selection
                title: selection.py
              - file: book/source/cli/questions
                title: questions.py
              - file: book/source/cli/front
                title: front.py
              - file: book/source/cli/stream
                title: stream.py
              - file: book/source/cli/commands
                title: commands.py
              - file: book/source/cli/handover
                title: handover.py
          - file: book/source/planner/index
            title: _planner/
            sections:
              - file: book/source/planner/settings
                title: settings.py
              - file: book/source/planner/messages
                title: messages.py
              - file: book/source/planner/work
                title: work.py
              - file: book/source/planner/typed
                title: typed.py
              - file: book/source/planner/plans
                title: plans.py
              - file: book/source/planner/desk
                title: desk.py
          - file: book/source/moved
            title: _moved.py
          - file: book/source/main
            title: __main__.py
  - caption: Reference
    chapters:
      - file: book/glossary
      - file: book/notation
      - file: book/paper-notes
      - file: book/bibliography
