name: ar4ja
protograph: {base: [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], punctured: [4]}
channel: bec
