[Matrix(SparseMatrix(Integers(), 2, 2, \[1,2,1, 1,1,1])), Matrix(K, [[w,K![0,1,1/2,0]],[0,w^4]]) where w := K.1 where K is CyclotomicField(5)]
