Creator "nx-almosttree"
graph [
  node [ id 1 label "Zo&#235;" ]
  node [ id 2 label "Bo" ]
  node [ id 3 label "Cy" ]
  node [ id 4 label "Di" ]
  edge [ source 1 target 2 weight 1.5 ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 1 ]
  edge [ source 2 target 1 ]
]
