-- `first` is a name here and a keyword at the end.
SeLeCt first FROM t FETCH FIRST 1 ROW ONLY;

select cast(tags as array<array<text>>), flags >> 1
from people
where last <> 'O''Neill'
order by first nulls first;
