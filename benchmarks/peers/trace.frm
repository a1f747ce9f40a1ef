* Tr(beta^2n)/m by FORM's tracen, as a polynomial in trB(q) = <B^q>.  Run: form -q -d n=3 trace.frm
Off statistics;
Symbols d,p,q;
Dimension d;
UnitTrace 1;
Indices a,b,c,i1,...,i{4*`n'};
Tensor B(antisymmetric);
CFunctions chain,trB;

Local T = 1
#do k = 1,{2*`n'}
    * B(i{2*`k'-1},i{2*`k'})*g_(1,i{2*`k'-1},i{2*`k'})
#enddo
    ;
tracen,1;
.sort

* Walk round each closed chain of B's, and count its length.
repeat;
    id,once B(a?,b?) = chain(1,a,b);
    repeat id chain(p?,a?,b?)*B(b?,c?) = chain(p+1,a,c);
    id chain(p?,a?,a?) = trB(p);
endrepeat;
Print;
.end
