$schema: "https://json-schema.org/draft/2020-12/schema"
description: The settings of a run. Anchors stand where a definition is first used.
type: object
additionalProperties: false
properties:
  version:
    description: The version of this format.
    enum: [1]
  run:
    description: A run's name is its folder under results/; use letters, digits, '.', '_' and '-'.
    type: string
    pattern: "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$"
  seed:
    description: The source of all randomness.
    type: integer
    minimum: 0
    maximum: 1.0e+300

  fig1a:
    description: The thermodynamic transition against the information rate.
    type: object
    additionalProperties: false
    properties:
      K: &K
        description: Ones in each row of A.
        type: integer
        minimum: 1
        maximum: 1000
      L: &L
        description: Ones in each row and column of B. With one there is no ferromagnet.
        type: integer
        minimum: 2
        maximum: 1000
      C: &C_list
        description: Ones in each column of A, for each unbiased point.
        type: array
        maxItems: 1000
        minItems: 1
        uniqueItems: true
        items: &C
          description: Ones in each column of A.
          type: integer
          minimum: 2
          maximum: 1000
      biased_C: *C
      biases:
        description: The bias of each biased point.
        type: array
        maxItems: 1000
        uniqueItems: true
        items: &bias
          description: The chance that a message bit is 1.
          type: number
          exclusiveMinimum: 0
          exclusiveMaximum: 1
      inset: &inset
        description: The overlap of every solution against p.
        type: object
        additionalProperties: false
        properties:
          C: *C
          perturbation:
            description: The share of messages erased to test the ferromagnet.
            type: number
            minimum: 0.0001
            maximum: 0.5
          grid_size: &grid_size
            description: Steps of the grid of magnitudes. A grid of half the size is solved too.
            type: integer
            minimum: 8
            maximum: 1024
            multipleOf: 2
          steps:
            description: Flip rates between two landmarks.
            type: integer
            minimum: 2
            maximum: 1000

  fig1b:
    description: The spinodal against the rate.
    type: object
    additionalProperties: false
    properties: {K: *K, L: *L, C: *C_list, inset: *inset}

  ensembles:
    description: Ensembles of your own, whose thresholds the target study finds.
    type: array
    maxItems: 1000
    items:
      type: object
      additionalProperties: false
      properties:
        name: &name
          description: A label of letters, digits, '.', '_' and '-', unlike K2-C4-L2 or gallager-3-6.
          type: string
          pattern: "^(?!K[0-9]+-C|gallager-)[A-Za-z0-9][A-Za-z0-9._-]{0,59}$"
        K: *K
        C: *C
        L: {<<: *L, minimum: 1}
        sections: &sections
          description: Sections of a coupled chain.
          type: integer
          minimum: 1
          maximum: 1000
        width: &width
          description: Over how many sections a message bit's checks are spread.
          type: integer
          minimum: 1
          maximum: 1000
        couple_noise:
          description: Whether a noise bit's checks are spread along the chain too.
          enum: [true, false]
        irregular:
          description: An MN code with mixed weights.
          type: object
          additionalProperties: false
          required: [rows, columns]
          properties:
            rows:
              type: array
              maxItems: 10000
              minItems: 1
              items:
                type: object
                additionalProperties: false
                required: [K, L]
                properties:
                  K: *K
                  L: *K
                  sent: {description: Its ones in sent columns., <<: *K, minimum: 0}
                  share: &share
                    description: How common this kind is, beside the others. 1 if left out.
                    type: number
                    exclusiveMinimum: 0
            columns:
              type: array
              maxItems: 10000
              minItems: 1
              items:
                type: object
                additionalProperties: false
                required: [weight]
                properties:
                  weight: *K
                  unsure: {description: Its ones in rows with L = 1., <<: *K, minimum: 0}
                  sent:
                    description: Whether one of those rows is its own, with K = L = sent = 1.
                    enum: [true, false]
                  share: *share
            noise_columns: &weights
              type: array
              maxItems: 10000
              minItems: 1
              items:
                type: object
                additionalProperties: false
                required: [weight]
                properties: {weight: *K, share: *share}
        gallager:
          description: An ordinary low-density parity-check code.
          type: object
          additionalProperties: false
          properties:
            columns: *weights
            rows: *weights
            lambda: &by_edges
              description: The share of edges at nodes of each weight.
              type: object
              minProperties: 1
              propertyNames:
                description: Each key is a weight, from 1 to 1000.
                pattern: "^([1-9][0-9]{0,2}|1000)$"
              additionalProperties: {type: number, minimum: 0}
            rho: *by_edges
        protograph:
          description: All lifts of a base matrix.
          type: object
          additionalProperties: false
          required: [base]
          properties:
            base:
              description: >-
                The edges between each kind of check (a row) and of bit. A file's name stands for
                the table in it, and is replaced by that before this schema is checked. So are the
                keys format, variable and transpose beside it, which say how to read the file.
              type: array
              maxItems: 1000
              minItems: 1
              items: {type: array, minItems: 1, items: {type: integer, minimum: 0, maximum: 1000}}
            punctured:
              description: The columns that are not sent, from 0.
              type: array
              maxItems: 100000
              items: {type: integer, minimum: 0, maximum: 99999}
        bias: *bias
        channel: &channel
          description: Bit flips, erasures, or Gaussian noise.
          enum: [bsc, bec, awgn]
  methods:
    description: The methods of your study are a list, such as [grid, tap], or auto.
    anyOf: [{type: array}, {enum: [auto]}]
    maxItems: 1000
    minItems: 1
    uniqueItems: true
    items:
      enum: [tap, monte_carlo, grid]

  solutions:
    description: What each start leads to, for your ensembles and methods.
    type: object
    additionalProperties: false
    properties:
      noise: &levels
        description: Flip rates, erasure rates or sigmas.
        type: array
        maxItems: 1000
        uniqueItems: true
        items: {type: number, minimum: 0}
      known:
        <<: *levels
        description: Shares of the cavity fields that start certain and right.
        minItems: 1
        items: {type: number, minimum: 0, maximum: 1}
      field_scales:
        <<: *levels
        description: The assumed over the true field of the noise.
        minItems: 1
        items: {type: number, minimum: 1.0e-6, maximum: 1000000}

  tap:
    description: Decoding of drawn codes.
    type: object
    additionalProperties: false
    properties:
      N: &N
        description: The message length; the nearest one that fits is used.
        type: integer
        minimum: 10
        maximum: 10000000
      trials: &trials
        description: Independent repetitions at each point.
        type: integer
        minimum: 1
        maximum: 100000
      noise:
        description: Messages and noise of exactly the expected weight, or bit by bit.
        enum: [fixed_weight, independent]
      schedule:
        description: auto is layered.
        enum: [auto, flooding, layered]
      patience:
        description: Iterations without progress after which oscillating beliefs count as stuck.
        type: integer
        minimum: 10
        maximum: 1000000000
      max_iterations: &cap_or_auto
        description: A cap from 1 to 1e9, or auto to go on while a run makes progress.
        anyOf:
          - &max_iterations
            description: The cap on iterations at one noise level.
            type: integer
            minimum: 1
            maximum: 1000000000
          - enum: [auto]
      resolution: &resolution
        description: The width in p at which a search ends.
        type: number
        minimum: 1.0e-12
        maximum: 0.1

  error_rates:
    description: Real decoding of your ensembles and matrices, over a list of noise levels.
    type: object
    additionalProperties: false
    properties:
      noise: *levels
      ebn0:
        description: In dB. For Gaussian noise these replace the sigmas.
        type: array
        maxItems: 1000
        uniqueItems: true
        items: {type: number, minimum: -100, maximum: 100}
      lengths: {type: array, maxItems: 1000, minItems: 1, uniqueItems: true, items: *N}
      frames: &count {type: integer, minimum: 1, maximum: 1.0e+18}
      frame_errors: *count
      frames_per_job:
        <<: *count
        description: A point's frames are sent in jobs of this many. No count depends on it.
      max_iterations: *cap_or_auto
      schedule: {enum: [flooding, layered]}
      construction:
        description: How an ensemble's code is drawn; peg is progressive edge growth.
        enum: [random, peg]
      matrices:
        type: array
        maxItems: 1000
        items:
          type: object
          additionalProperties: false
          required: [file]
          properties:
            file: {type: string}
            name: *name
            punctured:
              description: Columns from 0, as a list or as text such as "0:128,200".
              anyOf: [{type: string}, {type: array, items: {type: string}}]
            lifting: {type: integer, minimum: 1, maximum: 200000000}
            variable: {type: string}
            format: {enum: [alist, dense, pairs, rows, shifts, shifts-modulo]}
            transpose: {enum: [true, false]}
            bias: *bias
            channel: *channel

  monte_carlo:
    description: The saddle point by Monte Carlo integration.
    type: object
    additionalProperties: false
    properties:
      samples: &samples
        description: Members of each population.
        type: integer
        minimum: 1000
        maximum: 10000000
      starts: *trials
      measurements:
        description: Sweeps over which a free energy is averaged.
        type: integer
        minimum: 1
        maximum: 100000
      max_iterations: *cap_or_auto
      resolution: *resolution

  grid:
    description: The saddle point on a grid.
    type: object
    additionalProperties: false
    properties: {size: *grid_size, max_iterations: *max_iterations, resolution: *resolution}

  claims:
    description: The scale of the experiments behind the verdicts.
    type: object
    additionalProperties: false
    properties:
      N: *N
      trials: *trials
      samples: *samples
      grid_size: *grid_size
      lengths:
        description: Message lengths at which all messages are enumerated.
        type: array
        maxItems: 1000
        minItems: 2
        uniqueItems: true
        items: {type: integer, minimum: 8, maximum: 32}

  benchmark:
    description: The measurement of speed.
    type: object
    additionalProperties: false
    properties:
      N:
        description: The message length of the comparisons. Others reach up to 100 times as far.
        type: integer
        minimum: 100
        maximum: 20000
      repeats: *trials

  extensions:
    description: The paper's open questions. Other channels take the settings of Fig. 1.
    type: object
    additionalProperties: false
    properties:
      finite_size:
        description: Error rates of (2,4,2) against its length.
        type: object
        additionalProperties: false
        properties:
          lengths:
            description: Message lengths.
            type: array
            maxItems: 1000
            minItems: 3
            uniqueItems: true
            items: {type: integer, minimum: 100, maximum: 1000000}
          bits:
            <<: *count
            description: Message bits to send at each length and flip rate.
          floor_flip_rates: &flip_rates
            description: Flip rates at which to decode.
            type: array
            maxItems: 1000
            minItems: 1
            uniqueItems: true
            items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 0.5}
      irregular:
        description: The search for an irregular code, and its test.
        type: object
        additionalProperties: false
        properties:
          generations: *trials
          N: {type: integer, minimum: 1000, maximum: 10000000}
          frames: *trials
          flip_rates: *flip_rates
      coupled:
        description: Spatially coupled codes.
        type: object
        additionalProperties: false
        properties:
          sections: *sections
          widths: {type: array, maxItems: 1000, minItems: 1, uniqueItems: true, items: *width}
          grid_size: *grid_size
          trials: *trials
          max_iterations: *max_iterations
          further_flip_rates:
            description: Each trial of the first code goes on through these, until it fails.
            type: array
            maxItems: 1000
            uniqueItems: true
            items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 0.5}
          codes:
            description: Codes to decode. The first one's wave is plotted.
            type: array
            maxItems: 100
            minItems: 1
            uniqueItems: true
            items:
              type: object
              additionalProperties: false
              required: [K, C, L, sections, width, N, flip_rates]
              properties:
                {K: *K, C: *C, L: *L, sections: *sections, width: *width, N: *N, flip_rates: *flip_rates}
      blind:
        description: Chains with coupled noise, which find Fig. 1a's points from no knowledge.
        type: object
        additionalProperties: false
        properties:
          sections: {type: integer, minimum: 2, maximum: 500}
          width: {type: integer, minimum: 2, maximum: 500}
          checks: {description: In each section., type: integer, minimum: 100, maximum: 1000000}
          frames: *trials
          resolution: {type: number, minimum: 0.00001, maximum: 0.1}
      lifting:
        description: Lifted codes beside plain ones.
        type: object
        additionalProperties: false
        properties: {trials: *trials, frames: *trials}

  designs:
    description: Ensembles designed for each rate, and their real codes.
    type: object
    additionalProperties: false
    properties:
      rates:
        description: On bit flips.
        type: array
        maxItems: 1000
        minItems: 1
        uniqueItems: true
        items: &rate {type: number, minimum: 0.01, maximum: 0.95}
      gaussian_rates: {type: array, maxItems: 1000, uniqueItems: true, items: *rate}
      steps: *trials
      N: &long {type: integer, minimum: 1000, maximum: 10000000}
      frames: *trials
      efficiencies:
        description: Shares of the capacity at which real codes are tried.
        type: array
        maxItems: 1000
        minItems: 1
        uniqueItems: true
        items: {type: number, exclusiveMinimum: 0, maximum: 1}
      floor:
        type: object
        additionalProperties: false
        properties:
          rate: *rate
          N: *long
          flip_rates: *flip_rates
          frames: *count
          frame_errors: *count
      equal_length:
        description: Designs for one length, beside other codes of that length.
        type: object
        additionalProperties: false
        properties:
          lengths:
            type: array
            maxItems: 1000
            minItems: 1
            uniqueItems: true
            items: {type: integer, minimum: 200, maximum: 100000}
          frames: *count
          frame_errors: *count
